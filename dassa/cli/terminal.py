"""What the commands print. A user's text is never read as markup, nor obeyed by the terminal."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from dassa.cli.process import Stream
from dassa.rules.problems import visible

if TYPE_CHECKING:
    from dassa.engine.judging.findings import Finding, Line
    from dassa.engine.judging.summary import Summary

_LISTED = 10
_PIPE_WIDTH = 200


def _console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    return Console(
        file=stream, markup=False, highlight=False, emoji=False, width=None if stream.isatty() else _PIPE_WIDTH
    )


def print_data(text: str) -> None:
    """For a file or another program: UTF-8 with LF, whatever the console."""
    text = re.sub(r"[^\t\n]+", lambda found: visible(found[0]), text)
    (sys.stdout if isinstance(sys.stdout, Stream) else Stream(sys.stdout)).write_utf8(text)


def print_json(text: str) -> None:
    """Outside UTF-8 it keeps to ASCII, since PowerShell decodes what it redirects by the console's code page."""
    if (sys.stdout.encoding or "").lower() != "utf-8":
        text = re.sub(r"[^\x00-\x7f]", lambda found: json.dumps(found[0])[1:-1], text)
    # JSON has no `\x` escape.
    print_data(re.sub(r"[\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", text) + "\n")


def say(text: str = "", style: str = "", *, indent: int = 0, stderr: bool = False) -> None:
    """What is indented is one item of a list, so a line break in it is shown, and cannot pass for a line of ours."""
    text = visible(text) if indent else "\n".join(map(visible, text.split("\n")))
    console = _console(stderr=stderr)
    if console.is_terminal and indent:
        console.print(Padding(Text(text, style), (0, 0, 0, indent), expand=False))
    else:
        console.print(Text(" " * indent + text, style), soft_wrap=not console.is_terminal)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], *, indent: int = 0) -> None:
    """Only the last column wraps."""
    grid = Table(box=None, pad_edge=False, header_style="bold")
    for heading in headings:
        grid.add_column(heading, no_wrap=heading != headings[-1], overflow="fold")
    for row in rows:
        grid.add_row(*(Text(visible(str(cell))) for cell in row))
    console = _console()
    for line in console.render_lines(grid, console.options.update_width(console.width - indent), pad=False):
        console.print(Text.assemble(" " * indent, *((part.text, part.style or "") for part in line)), soft_wrap=True)


@contextmanager
def progress_bar(verb: str) -> Iterator[Callable[[int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    # Pyomo takes over the standard streams during a solve, so the bar is drawn only between solves.
    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), "auctions", TimeRemainingColumn()
    with Progress(
        *columns,
        console=_console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda done, total: bar.update(task, description=verb, completed=done, total=total, refresh=True)


def print_summary(summary: Summary, findings: Sequence[Finding]) -> None:
    from dassa.reports.pages import counted, grouped

    style = {"compliant": "green", "breach": "red", "incomplete": "yellow"}[summary.opinion]
    say(f"{summary.opinion.upper()}: {summary.verdict}", f"bold {style}")
    only = f" ({summary.selection})" if summary.selection else ""
    breaches = counted(summary.breaches, "breach", "breaches")
    counts = f"{breaches}, {summary.unchecked:,} unchecked, {counted(summary.notes, 'note')}"
    covered = counted(summary.auctions, summary.counts)
    covered += f", {len(summary.suspended):,} of them suspended and not run" * bool(summary.suspended)
    say(f"{covered}{only}: {counts}; EUR {grouped(summary.money_at_stake_eur)} at stake.")
    if rows := sum(each.rows for each in summary.coverage):
        say(f"Checked {sum(each.checked for each in summary.coverage):,} of {counted(rows, 'published row')}.")
    grave = [finding for finding in findings if finding.severity != "note"]
    for finding in grave[:_LISTED]:
        place = [finding.trading_day, finding.period and f"period {finding.period}", finding.service, finding.direction]
        say(f"{finding.severity} {finding.clause} {' '.join(str(part) for part in place if part)}", "bold", indent=2)
        say(finding.message, indent=4)
    if len(grave) > _LISTED:
        say(f"and {len(grave) - _LISTED:,} more, in the report.", indent=2)
    if left_out := [stage.stage for stage in summary.stages if stage.status == "out of scope"]:
        say(f"Out of scope, with nothing published to compare: {', '.join(left_out)}.")
    if changed := [f"{each.name}={each.value}" for each in summary.overrides] + list(summary.amendments):
        say(f"Overrides: {'; '.join(changed)}.")


def print_working(lines: Iterable[Line], files: Mapping[str, str], indent: int) -> None:
    for line in lines:
        source = line.source(files) if line.row else line.clause
        source = (
            f"reading of {source}" if line.kind == "reading" else f"{source}, {line.status}" if line.status else source
        )
        depth = indent + 2 * line.depth
        say(f"{line.name} = {line.value}: {line.about}" + (f" [{source}]" if source else ""), indent=depth)
        for text in filter(None, (line.formula, line.worked)):
            say(f"= {text}", "dim", indent=depth + 4)
