"""The dispute file and an overlay, as people type and save them."""

import datetime as dt

import pytest

from dassa.explain.disputes.notice import read_notice
from dassa.rules.document import read_document
from tests.engine.case.files import refusal

TYPED = """\
Type: Pricing
Raised On:\N{NO-BREAK SPACE}18/06/2027
trading day: 15 June 2027
period: 36,0
service: TOR 1
direction: Upward
party: E\N{COMBINING ACUTE ACCENT}ire Gaoth
corrections: claim\\rows
materiality_eur: €1,000.50
"""


def read(folder, text, encoding="utf-8"):
    (folder / "claim/rows").mkdir(parents=True)
    (folder / "notice.yaml").write_text(text, encoding=encoding, newline="\r\n")
    return read_notice(folder / "notice.yaml", ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_notice_takes_the_spellings_that_a_table_does(tmp_path, encoding):
    assert read(tmp_path, TYPED, encoding).model_dump(exclude_defaults=True) == {
        "type": "pricing",
        "raised_on": dt.date(2027, 6, 18),
        "trading_day": dt.date(2027, 6, 15),
        "period": 36,
        "service": "TOR1",
        "direction": "up",
        "party": "Éire Gaoth",
        "corrections": "claim/rows",
        "materiality_eur": 1000.5,
    }


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1,000.50", "1,000", "line 9: `€1,000` could have a decimal mark"),
        ("18/06", "06/18", "line 2: `06/18/2027` is not a date"),
        ("36,0", "3_6", "line 4: `3_6` is not a number"),
        ("claim\\rows", '"claim\\rows"', "line 8: `claim\\rows` holds a control character"),
        ("claim\\rows", "x" * 5000, "line 8: there is no"),
    ],
    ids=lambda value: value[:8],
)
def test_a_doubtful_notice_is_refused_at_its_line(tmp_path, old, new, words):
    assert words in refusal(read, tmp_path, TYPED.replace(old, new))


def test_a_rule_file_in_a_code_page_is_refused_at_its_line():
    assert "line 2: the text is not UTF-8" in refusal(read_document, "a.yaml", "a: 1\nb: €".encode("cp1252"))
