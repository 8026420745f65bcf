# What secondary trades may do to the capacity that a unit holds.

stage: register

subjects:
  entry_kind:
    about: what one entry of the register records
    facts:
      source: {type: source, about: what the register says it is, optional: true, table: register}
      passes_on: {type: flag, about: whether a unit passes on an obligation in it}
      part_year: {type: flag, about: whether it starts or ends within the capacity year}
    results:
      is_award: {type: flag, about: "whether it is an award of another auction, and no trade"}

  register_entry:
    about: one entry of the register
    stage: register
    facts:
      entry: {type: text, about: the entry}
      units: {type: text, about: the units in it}
      traded: {type: flag, about: whether it is a secondary trade}
      unmatched_mw: {type: MW, about: "what it takes on less what it passes on, where no other entry makes that up"}
      prices: {type: count, about: the number of different prices in it}
      in_year: {type: flag, about: whether it is in force on any day of the capacity year}
      day: {type: date, about: the first day on which that is greatest}

  holder:
    about: the capacity that one unit takes on or passes on in the register
    stage: register
    facts:
      unit: {type: text, about: the capacity market unit}
      nameplate_mw: {type: MW, about: its nameplate capacity, optional: true, table: units}
      derated_mw: {type: MW, about: its gross derated capacity, optional: true, table: units}
      most_held_mw: {type: MW, about: the most that it holds, if_missing: its awards are not known}
      days_above: {type: count, about: the days on which it holds more than its derated capacity, if_missing: its awards are not known}
      takes_on: {type: flag, about: whether it takes on capacity}
      passes_on: {type: flag, about: whether it passes on an obligation}
      least_held_mw: {type: MW, about: the least that it holds, if_missing: its awards are not known}
      lowest_on: {type: date, about: the first day on which it holds that}

parameters:
  - name: most_days_above
    title: The days in a year on which a unit may hold more than its derated capacity
    type: count
    at_least: 0
    values: [{value: 70, clause: ISEM-4.6.12, status: draft}]

readings:
  - name: one_sided_entry
    clause: [ISEM-4.6.12, ISEM-4.6.5]
    question: The register holds awards as well as trades, and a case may not say which an entry is.
    default: trade_if_part_year
    choices:
      trade_if_part_year: An entry that passes nothing on is an award only if it is for whole capacity years.
      award: Any entry that passes nothing on is an award.
    why: A primary auction awards capacity by the year, and only secondary trades are for part of one.

rules:
  - id: capacity.entry-kind
    clause: [ISEM-4.6.12, ISEM-4.6.11]
    status: assumed
    title: An entry is a secondary trade unless it is an award of another auction
    for_each: entry_kind
    define:
      is_award: >
        not passes_on and (source == "award" if given(source) else not part_year or one_sided_entry == "award")
    examples:
      - {given: {passes_on: false, part_year: false}, gives: {is_award: true}}
      - {given: {passes_on: false, part_year: true}, gives: {is_award: false}}
      - {given: {passes_on: false, part_year: true, source: award}, gives: {is_award: true}}
      - {given: {passes_on: true, source: award}, gives: {is_award: false}}

  - id: capacity.trade-balances
    clause: ISEM-4.6.12
    status: draft
    title: On every day of a secondary trade, what one unit passes on another takes on
    for_each: register_entry
    require: unmatched_mw == 0 or not traded
    otherwise: >
      on {day}, entry {entry} of `register`, for {units}, {"passes on" if unmatched_mw < 0 else "takes on"}
      {abs(unmatched_mw)} that no unit {"takes on" if unmatched_mw < 0 else "passes on"}
    published: unmatched_mw
    expected: "0"
    readings: one_sided_entry
    examples:
      - {given: {traded: true, unmatched_mw: 0}, holds: true}
      - {given: {traded: true, unmatched_mw: -80}, holds: false}
      - {given: {traded: false, unmatched_mw: 80}, holds: true}

  - id: capacity.trade-price
    clause: [ISEM-4.6.15, ISEM-4.6.12]
    status: assumed
    title: A trade whose sides are at different prices is noted
    for_each: register_entry
    require: prices == 1 or not traded
    severity: note
    otherwise: the sides of entry {entry} of `register` are at different prices, so its payments and charges may not cancel
    examples:
      - {given: {traded: true, prices: 1}, holds: true}
      - {given: {traded: true, prices: 2}, holds: false}

  - id: capacity.entry-in-year
    clause: ISEM-4.6.12
    status: assumed
    title: An entry for another capacity year is noted
    for_each: register_entry
    require: in_year
    severity: note
    otherwise: entry {entry} of `register`, for {units}, lies outside the capacity year, and changes nothing in it
    examples:
      - {given: {in_year: true}, holds: true}
      - {given: {in_year: false}, holds: false}

  - id: capacity.passes-on-what-it-holds
    clause: ISEM-4.6.12
    status: draft
    title: A unit passes on no more than it holds for the same day
    for_each: holder
    when: passes_on
    require: least_held_mw >= 0
    otherwise: on {lowest_on} the unit {unit} passes on {abs(least_held_mw)} more than it holds
    published: least_held_mw
    examples:
      - {given: {passes_on: true, least_held_mw: 0}, holds: true}
      - {given: {passes_on: true, least_held_mw: -10}, holds: false}

  - id: capacity.within-nameplate
    clause: ISEM-4.6.12
    status: draft
    title: Secondary trades take no unit beyond its nameplate capacity
    for_each: holder
    when: takes_on and given(nameplate_mw)
    require: most_held_mw <= nameplate_mw
    otherwise: with its entries in `register` the unit {unit} holds {most_held_mw}, and its nameplate capacity is {nameplate_mw}
    published: most_held_mw
    expected: nameplate_mw
    examples:
      - {given: {takes_on: true, most_held_mw: 200, nameplate_mw: 200}, holds: true}
      - {given: {takes_on: true, most_held_mw: 201, nameplate_mw: 200}, holds: false}

  - id: capacity.days-above-derated
    clause: ISEM-4.6.12
    status: draft
    title: Secondary trades take a unit beyond its derated capacity on a limited number of days
    for_each: holder
    when: takes_on and given(derated_mw)
    require: days_above <= most_days_above
    otherwise: the unit {unit} holds more than its derated {derated_mw} on {days_above} days, and the limit is {most_days_above}
    published: days_above
    expected: most_days_above
    examples:
      - {given: {takes_on: true, derated_mw: 180, days_above: 70}, holds: true}
      - {given: {takes_on: true, derated_mw: 180, days_above: 71}, holds: false}

  - id: capacity.unlawful-trades
    clause: ISEM-4.6.12
    status: assumed
    title: A trade that breaks a rule is no part of what is rightly due
    computed_by: engine/markets/capacity/register.py:Register
    method: >
      A re-run and a dispute leave the trade out. Where several trades break a rule together, what their units
      are due is not known while they last. An audit passes a figure that follows from the register either way.
    tests: tests/engine/markets/capacity/test_register.py::test_an_unlawful_trade_is_left_out_of_a_rerun_and_a_dispute
