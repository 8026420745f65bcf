# A table of records must cover the case, and speak only of what the case holds.

stage: procedure

subjects:
  record_gap:
    about: some rows of one table of records
    facts:
      matter: {type: text, about: the table}
      rows: {type: count, about: how many they are}
      names: {type: text, about: what they are about}

  lacking_record:
    about: the rows that the rest of the case calls for, and that a table of records lacks
    stage: procedure
    includes: record_gap

  stray_record:
    about: "the rows of a table of records that name a unit, party, bid or trade which the case lacks"
    stage: procedure
    includes: record_gap
    facts:
      holder: {type: text, about: the table that should hold it}

rules:
  - id: records.complete
    clause: [SSC-4.2, SSC-5.1]
    status: assumed
    title: A table of records that is given has every row that the rest of the case calls for
    for_each: lacking_record
    require: rows == 0
    severity: unchecked
    otherwise: "`{matter}` has no row for {names}, so what it should show cannot be checked"
    examples:
      - {given: {rows: 0}, holds: true}
      - {given: {rows: 1}, holds: false}

  - id: records.placed
    clause: SSC-4.2
    status: assumed
    title: A record is about a unit, a party, a bid or a trade that the case holds
    for_each: stray_record
    require: rows == 0
    severity: unchecked
    otherwise: "`{matter}` has rows for {names}, which `{holder}` does not hold, so their effect is not known"
    examples:
      - {given: {rows: 0}, holds: true}
      - {given: {rows: 1}, holds: false}

  - id: records.dated
    clause: SSC-3.3.6
    status: draft
    title: A record is judged by the rules of its own date
    computed_by: engine/markets/dassa/procedure/versions.py:dated_sheets
    method: >
      A unit's evidence is judged on each of the case's days on which its entry is in force. Any other record takes its
      own date, or the first of its matter in the log. One with no date is judged by every version of the rules, and is
      unchecked if they disagree.
    tests: tests/engine/markets/dassa/procedure/test_record_dates.py::test_a_record_with_no_date_is_unchecked_if_the_versions_disagree
