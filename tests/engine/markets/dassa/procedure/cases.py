"""Reading the findings of the procedure stage."""


def cells(text):
    """Reads "a=1 b=2"."""
    return dict(pair.split("=") for pair in text.split())


def found(case, **options):
    audit = case.audit(**options)
    assert next(each for each in audit.summary.stages if each.stage == "procedure").status != "out of scope"
    return [finding for finding in audit.findings if finding.stage == "procedure"]


def verdicts(case, **options):
    return [(finding.severity, finding.rule) for finding in found(case, **options)]


def rows_of(finding):
    return {(line.table, line.row) for line in finding.derivation if line.row}


def log(case, events, matter="M1"):
    for event, date in cells(events).items():
        case.add("procedure_log", matter=matter, event=event, date=date)
