"""The command among pipes, consoles and signals, and the library in a process that has a past."""

import gc
import io
import json
import os
import random
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

from dassa import Problem
from dassa.cli import main
from dassa.cli.terminal import print_data, print_json, say, table
from dassa.engine.optimise.programme import Programme
from dassa.rules.language import ask
from dassa.rules.language.ask import Question
from dassa.rules.language.quick import QuickQuestion
from dassa.rules.language.terms import as_real, at_most, number
from dassa.rules.language.to_z3 import Script
from dassa.rules.load import load_rulebook
from dassa.runner import pool


def test_a_closed_pipe_keeps_the_status_and_a_full_disk_does_not(cli, monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    for target, wanted in ((writer, 0), (os.open("/dev/full", os.O_WRONLY), 2)):
        with os.fdopen(target, "w") as stream, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            assert cli("--version")[0] == wanted


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8"])
def test_json_is_utf8_whatever_the_console(monkeypatch, encoding):
    written = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written, encoding))
    print_json('"\x9b\u202eÓ € \U0001f50b"')
    assert json.loads(written.getvalue().decode()) == "\x9b\u202eÓ € \U0001f50b"


def test_a_name_cannot_command_the_terminal_or_forge_a_line(capsys):
    name = "a\x1b[8m\x9b\u202e\r\nb"
    say(name, indent=2), table(["File"], [[name]]), say(str(Problem(name, "unread"))), print_data(name)
    printed = capsys.readouterr().out
    assert (printed.count(r"a\x1b[8m\x9b\u202e\r"), printed.count(r"\r\nb")) == (4, 3)


@pytest.fixture
def ctrl_c():
    """Presses it once the main thread has been for a while in a function whose name starts as given."""
    # An interrupt that lands in a callback of the collector, such as Hypothesis has, is dropped.
    gc.disable()
    before, over = signal.signal(signal.SIGINT, signal.default_int_handler), threading.Event()

    def press(name):
        seen = 0
        while seen < 5 and not over.wait(0.005):
            seen += sys._current_frames()[threading.main_thread().ident].f_code.co_name.startswith(name)
        if not over.is_set():
            os.kill(os.getpid(), signal.SIGINT)

    yield lambda name: threading.Thread(target=press, args=(name,)).start()
    over.set()
    signal.signal(signal.SIGINT, before)
    gc.enable()


def hard_sums():
    """Six sums of fifty choices, each to be split exactly in half: far too hard for either solver."""
    draw = random.Random(1)
    return [[draw.randrange(100) for _ in range(50)] for _ in range(6)]


def test_ctrl_c_in_highs_is_not_its_failure(ctrl_c):
    programme = Programme()
    choices = [programme.variable(0, 1) for _ in range(50)]
    for row in hard_sums():
        programme.limit(dict(zip(choices, row, strict=True)), sum(row) // 2, sum(row) // 2)
    ctrl_c("_solve")
    with pytest.raises(KeyboardInterrupt):
        programme.solve({0: 1})


@pytest.mark.parametrize(("kind", "call"), [(Question, "Z3_solver_check"), (QuickQuestion, "Z3_eval")])
def test_ctrl_c_in_z3_is_not_its_work_limit(ctrl_c, monkeypatch, kind, call):
    monkeypatch.setattr(ask, "WORK_LIMIT", 1_000_000)
    script = Script()
    choices = [script.declare(bool) for _ in range(50)]
    for row in hard_sums():
        terms = " ".join(f"(ite {choice} {size} 0)" for choice, size in zip(choices, row, strict=True))
        script.lines.append(f"(assert (= (+ {terms}) {sum(row) // 2}))")
    ctrl_c(call)
    with pytest.raises(KeyboardInterrupt):
        kind(script).possible()


def test_ctrl_c_that_a_library_turns_into_an_error_is_still_ctrl_c(cli, ctrl_c, monkeypatch):
    def library(**_):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise TypeError from None

    monkeypatch.setattr(main, "app", library)
    assert cli() == (130, "Stopped by Ctrl-C.\n")


_BUSY = """
import os, time
from dassa.runner import pool
def work():
    with pool.AT_WORK:
        print("working", flush=True)
        time.sleep(60)
if __name__ == "__main__":
    import signal
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pool.local_pool(1) as workers:
        workers.submit(work).result()
"""


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_busy_worker_ends_with_its_parent(tmp_path, how):
    (script := tmp_path / "busy.py").write_text(_BUSY)
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=env) as run:
        assert run.stdout.readline() == b"working\n"
        run.send_signal(how)
        start = time.monotonic()
        # The pipe closes only when the worker has gone too.
        run.stdout.read()
    assert time.monotonic() - start < 30


def test_windows_gets_no_more_workers_than_it_can_wait_on(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(os, "cpu_count", lambda: 128)
        assert pool.most_workers() == 61


def test_highs_may_be_used_with_other_threads_before_and_after():
    import highspy

    def theirs():
        model = highspy.Highs()
        model.silent(), model.setOptionValue("threads", 2)
        model.maximize(model.addVariable(0, 4))
        return model.getObjectiveValue()

    ours = Programme()
    assert (theirs(), ours.solve({ours.variable(0, 3): 1}, maximise=True), theirs()) == (4, [3], 4)


@pytest.mark.parametrize("kind", [Question, QuickQuestion])
def test_z3_settings_of_the_process_change_no_answer(kind):
    import z3

    z3.set_param("rlimit", 1, "model", False, "smtlib2_compliant", True, "smt.max_conflicts", 0, "memory_max_size", 1)
    script = Script()
    whole = script.declare(int)
    label = script.label(at_most(number(5), as_real(whole), number(9)))
    assert kind(script).nearest(whole, 20, label) == 9
    assert z3.get_param("ctrl_c") == "false"


def test_rules_with_crlf_have_the_same_hashes(overlay):
    folder = overlay("parameters: []\nrules: []\n")
    plain = load_rulebook([folder])
    (folder / "mine.yaml").write_bytes(b"parameters: []\r\nrules: []\r\n")
    assert load_rulebook([folder]).identity == plain.identity
