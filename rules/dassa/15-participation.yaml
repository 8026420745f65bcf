# Who may take part, in what, and when. Bids, trading, RAD and settlement all ask these rules.

stage: register

subjects:
  tested_volume:
    about: a register entry's volume, with the limits in the unit's test report
    facts:
      qualified_mw: {type: MW, about: the volume in the register, table: qualifications}
      tested_mw: {type: MW, about: the volume in the test report that stands on this day, optional: true, table: test_reports}
      distribution_mw: {type: MW, about: any limit that its distribution operator set, optional: true, table: test_reports}
    results:
      usable_mw: {type: MW, about: "the most that it may bid, hold or be assigned"}

  participant:
    about: a unit that acts in one auction at one moment, with all that the records say of it
    includes: auction
    facts:
      unit: {type: text, about: the providing unit}
      unit_registered: {type: flag, about: whether the unit is in the units table, table: units}
      qualified: {type: flag, about: whether the register holds the unit for this product on this day, table: qualifications}
      supported:
        type: flag
        about: "whether its eligibility, capability and test report, so far as the case gives those tables, keep their rules"
        if_missing: "`unit_eligibility`, `capabilities` or `test_reports` lacks a row or a cell for this unit"
      unsupported_by: {type: text, about: the first rule that those records break, optional: true}
      tested_mw: {type: MW, about: the volume in the test report that stands on this day, optional: true, table: test_reports}
      distribution_mw: {type: MW, about: any limit that its distribution operator set, optional: true, table: test_reports}
      party_current_when_sent:
        type: flag
        about: whether its Party's registration was in force at that moment; yes where the case has no `party_register`
        table: party_register
        if_missing: "`party_register` gives no expiry date for its Party"
      party_current_on_the_day:
        type: flag
        about: the same, on the trading day
        table: party_register
        if_missing: "`party_register` gives no expiry date for its Party"
      under_a_bar:
        type: flag
        about: whether the unit was suspended or otherwise barred at that moment
        table: bar
        if_missing: the log shows a Suspension Order, a deregistration, a refusal or a later admission, and `bars` and the registers' dates do not settle whether it barred this unit
      moment_bar: {type: bar, about: the kind of that bar, optional: true, table: bar}
      barred_in_period:
        type: flag
        about: whether it is barred in any part of the trading period
        table: period_bar
        if_missing: the log shows a Suspension Order, a deregistration, a refusal or a later admission, and `bars` and the registers' dates do not settle whether it barred this unit
      period_bar: {type: bar, about: the kind of that bar, optional: true, table: period_bar}
      period_bar_from: {type: local_time, about: "when it began, in Irish time", optional: true, table: period_bar}
      in_matrix:
        type: flag
        about: "whether it is in the product's Eligibility Matrix on this day, where the case gives that"
        optional: true
        table: trading_register
      barred_by: {type: text, about: what stands in its way, optional: true}
    results:
      may_bid: {type: flag, about: whether it may send a bid or a RAD offer}
      may_buy: {type: flag, about: whether it may take volume on in a trade}
      still_registered: {type: flag, about: whether neither its own nor its Party's registration had ended when it acted}
      may_sell: {type: flag, about: whether it may pass on volume that it holds}
      may_be_assigned: {type: flag, about: whether RAD or the fallback may give it volume in this period}

readings:
  - name: unsupported_entries
    clause: [SSC-5.1, SSC-5.1.1.1, SSC-4.4]
    question: The register may list a unit whose test report, capability or evidence of eligibility does not bear the entry out.
    default: records_prevail
    choices:
      records_prevail: The unit is not qualified for that product, or not beyond the volume that was tested and allowed.
      register_prevails: The entry is a breach of its own, and the unit takes part by the register as it stands.
    why: Qualification cannot complete without an approved report, and the report supersedes all else.
  - name: logged_bars
    clause: [SSC-4.6, SSC-4.3]
    question: The log gives dates and not times, and an order takes effect when it says, not when it is issued.
    default: from_the_date
    choices:
      from_the_date: >
        A deregistration or a termination bars from the start of its effective date; a Termination Order with no such
        date, from the next day. After a Suspension Order it cannot be told whether the unit is barred, unless `bars` says.
        Nor can it before its Party's accession or registration, or after a refusal to qualify it, unless the registers'
        own dates settle it.
    why: A termination is final, but a suspension may be put off or lifted, and the log shows neither.

rules:
  - id: participant.records
    clause: [SSC-5.1, SSC-4.3, SSC-4.6, SSC-5.3]
    status: draft
    title: Every stage takes a unit's standing from the same records
    computed_by: engine/markets/dassa/register/participation.py:Participation
    method: >
      Joins the unit to its register entry, its Party's registrations, the Eligibility Matrix, its evidence, and each bar
      on it or its Party in `bars` or in a matter of the log that names either. `party_register` and the matrix are
      taken to be complete.
    readings: logged_bars
    assumes: [bar.nothing-accepted, trading.in-the-matrix]
    tests: tests/engine/markets/dassa/register/test_participation.py::test_a_frame_gets_the_facts_that_one_row_does

  - id: participant.qualified
    clause: [SSC-5.1, SSC-4.3, SSC-5.2]
    status: draft
    title: Only a qualified unit of a registered Party takes part
    for_each: participant
    define:
      records_prevail: unsupported_entries == "records_prevail"
      entitled: unit_registered and qualified and party_current_on_the_day and not (given(unsupported_by) and records_prevail)
    meaning: {records_prevail: The records prevail over the register}
    examples:
      - {given: {unit_registered: true, qualified: true, party_current_on_the_day: true}, gives: {entitled: true}}
      - {given: {unit_registered: true, qualified: true, party_current_on_the_day: false}, gives: {entitled: false}}
      - {given: {unit_registered: true, qualified: true, party_current_on_the_day: true, unsupported_by: no report}, gives: {entitled: false}}
      - {given: {unit_registered: true, qualified: true}, gives: {entitled: missing}}

  - id: participant.usable-volume
    clause: [SSC-5.2, SSC-5.1.1.1]
    status: draft
    title: A unit is eligible for no more than its test report approves and its distribution operator allows
    for_each: tested_volume
    define:
      usable_mw: >
        qualified_mw if unsupported_entries == "register_prevails" else
        min(qualified_mw, tested_mw if given(tested_mw) else qualified_mw, distribution_mw if given(distribution_mw) else qualified_mw)
    examples:
      - {given: {qualified_mw: 50}, gives: {usable_mw: 50}}
      - {given: {qualified_mw: 50, tested_mw: 45, distribution_mw: 40}, gives: {usable_mw: 40}}
      - {given: {qualified_mw: 50, tested_mw: 45}, set: {unsupported_entries: register_prevails}, gives: {usable_mw: 50}}

  - id: participant.may-bid
    clause: [SSC-4.6, SSC-4.5, SSC-4.3]
    status: draft
    title: A unit may bid only while it is registered and not barred
    for_each: participant
    define:
      may_bid: entitled and party_current_when_sent and not under_a_bar
    readings: barred_bids
    examples:
      - {given: {entitled: true, party_current_when_sent: true, under_a_bar: false}, gives: {may_bid: true}}
      - {given: {entitled: true, party_current_when_sent: true, under_a_bar: true}, gives: {may_bid: false}}
      - {given: {entitled: true, party_current_when_sent: false, under_a_bar: false}, gives: {may_bid: false}}

  - id: participant.registration-ended
    clause: [SSC-4.6, SSC-5.1]
    status: draft
    title: Every bar but a suspension ends a unit's registration
    for_each: participant
    define:
      still_registered: party_current_when_sent and not (given(moment_bar) and moment_bar != "suspended" and under_a_bar)
      gone_by_period: given(period_bar) and period_bar != "suspended" and barred_in_period
      barred_by_gate: given(period_bar_from) and period_bar_from <= at(trading_day - 1, gate_closes)
    meaning:
      gone_by_period: Its registration ends before the period does
      barred_by_gate: The bar on the period had begun by gate closure
    readings: barred_bids
    examples:
      - {given: {party_current_when_sent: true, under_a_bar: true, moment_bar: suspended}, gives: {still_registered: true}}
      - {given: {party_current_when_sent: true, under_a_bar: true, moment_bar: terminated}, gives: {still_registered: false}}
      - given: {trading_day: 2027-06-15, barred_in_period: true, period_bar: terminated, period_bar_from: "2027-06-14T15:31:00"}
        gives: {gone_by_period: true, barred_by_gate: false}

  - id: participant.may-trade
    clause: [SSC-5.3, SSC-7.3.2]
    status: draft
    title: Only a unit in the Eligibility Matrix may trade, and one that is suspended may only sell
    for_each: participant
    define:
      may_buy: may_bid and not gone_by_period and (not given(in_matrix) or in_matrix)
      may_sell: unit_registered and qualified and still_registered and (not given(in_matrix) or in_matrix)
    readings: barred_bids
    examples:
      - {given: {may_bid: true, unit_registered: true, qualified: true, still_registered: true}, gives: {may_buy: true, may_sell: true}}
      - {given: {may_bid: false, unit_registered: true, qualified: true, still_registered: true}, gives: {may_buy: false, may_sell: true}}
      - {given: {may_bid: true, unit_registered: true, qualified: true, in_matrix: false}, gives: {may_buy: false, may_sell: false}}

  - id: participant.may-be-assigned
    clause: [SSC-9.4.3, SSC-4.6]
    status: draft
    title: Volume is assigned only to a unit that is eligible throughout the period
    for_each: participant
    define:
      may_be_assigned: entitled and not barred_in_period
    examples:
      - {given: {entitled: true, barred_in_period: false}, gives: {may_be_assigned: true}}
      - {given: {entitled: true, barred_in_period: true}, gives: {may_be_assigned: false}}
