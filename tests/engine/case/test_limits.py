"""Small files that stand for a great deal are refused, by a process that could not hold what they stand for."""

import json
import os
import subprocess
import sys
import zipfile

import polars as pl
import pytest

from dassa.engine.case import grids, packing, sources, table
from tests.engine.case.files import read, refusal, rewrite, workbook

CAP = 3 * 2**30
HEADINGS = "trading_day,gbp_per_eur"
SCRIPT = f"""
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({CAP}, {CAP}))
import dassa
said = {{}}
for path in sys.argv[1:]:
    try:
        said[path] = str(dassa.check_rules(rules=path) if path.endswith("rules") else dassa.validate(path))
    except dassa.InputError as error:
        said[path] = str(error)
print(json.dumps(said))
"""


def huge_file(folder):
    with (folder / "days.csv").open("wb") as file:
        file.truncate(sources.MAX_FILE_BYTES + 1)


def zip_bomb(folder):
    with zipfile.ZipFile(folder / "case.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("days.csv", b"\n" * 70_000_000)
    return folder / "case.zip"


def far_cell(folder):
    workbook(folder / "days.xlsx", {"days": [HEADINGS.split(",")]}, lambda sheet: sheet.write("XFD1048576", 1))


def repeated_text(folder):
    path = workbook(folder / "days.xlsx", {"days": [["long"] * 10] * 1000})
    rewrite(path, lambda _, xml: xml.replace(">long<", f">{'x' * 1_000_000}<"))


def repeated_parquet(folder):
    pl.select(trading_day=pl.repeat("x" * 100_000, 100_000, dtype=pl.Categorical)).write_parquet(
        folder / "days.parquet"
    )


def text(name, content):
    return lambda folder: (folder / name).write_text(content) and None


def definitions(formula, count):
    lines = "".join(f"    n{n + 1}: {formula.replace('@', f'n{n}')}\n" for n in range(count))
    head = "- id: mine.a\n  clause: X-1\n  status: assumed\n  title: A\n  for_each: bid_step\n  define:\n    n0: step\n"
    return text("a.yaml", head + lines)


FILES = {
    "size": (huge_file, "larger than 68,719,476,736 bytes"),
    "zip": (zip_bomb, "it unpacks to 70,000,000 bytes"),
    "far-cell": (far_cell, "it reaches row 1,048,576 and column 16,384"),
    "shared-text": (repeated_text, "its text comes to more than"),
    "parquet": (repeated_parquet, "a cell is longer than"),
    "columns": (text("days.csv", HEADINGS + "," * 600), "more than 500 columns"),
    "blank-rows": (text("days.csv", HEADINGS + "," * 490 + "\n" * 2_000_000 + "x"), "row 2000001"),
    "long-cell": (text("days.csv", "x" * 200_000), "a cell is too long"),
    "number": (text("days.csv", f"{HEADINGS}\n2027-06-15,1e999"), "more than 12 digits"),
    "digits": (text("days.csv", f"{HEADINGS}\n2027-06-15,{'9' * 100_000}"), "is not a number"),
    "size-rules": (text("a.yaml", "#" * 2_000_001), "larger than 2,000,000 bytes"),
    "depth-rules": (text("a.yaml", "[" * 500), "nests more than 20 deep"),
    "values-rules": (text("a.yaml", "[" + "1," * 900_000), "more than 100,000 values"),
    "alias-rules": (text("a.yaml", "a: &a [x, x]\nb: &b [*a, *a]"), "an alias"),
    "tag-rules": (text("a.yaml", "a: !!python/object/apply:print [x]"), "the tag"),
    "brackets-rules": (definitions("(" * 1500 + "1" + ")" * 1500, 1), "cannot be read as an expression"),
    "number-rules": (definitions("9" * 3000, 1), "is not a plain number"),
    "squares-rules": (definitions("@ * @", 25), "multiplies more than 100 numbers"),
    "terms-rules": (definitions("@ + @ + @ + @", 25), "more than 200,000 terms"),
    "chain-rules": (definitions("@ + 1", 2000), "nests more than 120 deep"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_each_limit_holds_under_a_memory_cap(tmp_path):
    wanted = {}
    for name, (make, words) in FILES.items():
        (tmp_path / name).mkdir()
        wanted[str(make(tmp_path / name) or tmp_path / name)] = words
    # Each thread reserves address space, so their number must not depend on the machine.
    environment = {**os.environ, "POLARS_MAX_THREADS": "2", "OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}
    done = subprocess.run([sys.executable, "-c", SCRIPT, *wanted], capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    assert {path: said[:300] for path, said in json.loads(done.stdout).items() if wanted[path] not in said} == {}


def test_too_many_rows_files_or_problems(tmp_path, monkeypatch):
    (tmp_path / "days.csv").write_text(HEADINGS + "\nx,1" * 50)
    monkeypatch.setattr(grids, "BLOCK_CHARACTERS", 60)
    monkeypatch.setattr(table, "MAX_PROBLEMS", 5)
    assert "the rest was not read" in refusal(read, tmp_path)
    monkeypatch.setattr(grids, "MAX_ROWS", 3)
    assert "more than 3 rows" in refusal(read, tmp_path)
    monkeypatch.setattr(packing, "MAX_MEMBERS", 2)
    assert "more than 2 files" in refusal(read, workbook(tmp_path / "case.xlsx", {"days": []}))
