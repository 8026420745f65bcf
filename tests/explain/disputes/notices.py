"""Dispute files for the small cases."""

import csv

from pypdf import PdfReader

import dassa
from tests.cases import KEY

NOTICE = {
    "details": "A figure was keyed wrongly",
    "clauses": "SSC 6.9",
    "documents": "[receipt.pdf]",
    "counterparties": "[The TSOs]",
    "negotiation": "10 Working Days",
    "remedy": "Resettle",
}


def notice(case, corrections=None, removals=None, *, place=KEY, **fields):
    folder = case.root / "dispute"
    folder.mkdir(exist_ok=True)
    for name, tables in (("corrections", corrections), ("removals", removals)):
        for table, rows in (tables or {}).items():
            (folder / name).mkdir(exist_ok=True)
            with (folder / name / f"{table}.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, rows[0])
                writer.writeheader(), writer.writerows(rows)
            fields[name] = name
    fields = {"type": "pricing", "raised_on": "2027-06-18", **{name: case.key[name] for name in place}, **fields}
    (folder / "notice.yaml").write_text("".join(f"{name}: {value}\n" for name, value in fields.items()))
    return folder / "notice.yaml"


def run(case, *tables, rules=(), settings=None, **fields):
    return dassa.dispute(case.write(), notice(case, *tables, **fields), rules=rules, settings=settings)


def repriced(case, unit, price):
    return {"bids": [{**case.rows("bids", unit=unit)[0], "price": price}]}


def totals(result):
    return {each.party: each.total_eur for each in result.dossier.parties}


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
