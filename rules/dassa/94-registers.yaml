# Who may take part: the registers, set against test reports, bars on a unit, and the bids and orders in the case.

stage: procedure

lists:
  bar: [suspended, deregistered, terminated, expired, authority_ended]

subjects:
  party_entry:
    about: one acceptance of a Party's registration
    stage: procedure
    facts:
      matter: {type: text, about: the Party, table: party_register}
      effective_on: {type: date, about: the effective date in its acceptance, table: party_register}
      party_id: {type: text, about: its identifier, table: party_register}
      expires_on: {type: date, about: the expiry date in its acceptance, table: party_register}
      first_id: {type: text, about: the first identifier that this Party had, table: first_id, if_missing: "`party_id` is not given"}
      first_holder: {type: text, about: the first Party that had this identifier, table: first_holder, if_missing: "`party_id` is not given"}

  tested_entry:
    about: a register entry, with a test report that stood while it was in force
    stage: procedure
    facts:
      unit: {type: text, about: the providing unit, table: test_reports}
      service: {type: service, about: the reserve service, table: test_reports}
      direction: {type: direction, about: upward or downward reserve, table: test_reports}
      approved_on: {type: date, about: when the report was approved, table: test_reports, if_missing: "`test_reports` has no report for this product of the unit"}
      response: {type: response, about: the response that the report approves, optional: true, table: test_reports}
      ffr_category: {type: count, about: the FFR sub-category that it approves, optional: true, table: test_reports}
      approved_mw: {type: MW, about: the volume that it approves, table: test_reports}
      distribution_limit_mw: {type: MW, about: any limit that the distribution operator set, optional: true, table: test_reports}
      qualified_mw: {type: MW, about: the volume in the register, table: qualifications, if_missing: the case has no `qualifications`}
      registered_response: {type: response, about: the response in the register, optional: true, table: qualifications}
      registered_category: {type: count, about: the FFR sub-category in the register, optional: true, table: qualifications}
      valid_from: {type: date, about: the entry's first trading day, optional: true, table: qualifications}
      valid_to: {type: date, about: its last trading day, optional: true, table: qualifications}
      paired: {type: flag, about: whether the case has both an entry and a report}

  evidenced_entry:
    about: a register entry, with the unit's tested capability for that product
    stage: procedure
    facts:
      unit: {type: text, about: the providing unit, table: qualifications}
      service: {type: service, about: the reserve service, table: qualifications}
      direction: {type: direction, about: upward or downward reserve, table: qualifications}
      registered_response: {type: response, about: the response in the register, optional: true, table: qualifications}
      registered_category: {type: count, about: the FFR sub-category in the register, optional: true, table: qualifications}
      has_capability: {type: flag, about: "whether `capabilities`, where given, has a row for it", optional: true}
      tested_response: {type: response, about: the response that was tested, optional: true, table: capabilities}
      tested_category: {type: count, about: the FFR sub-category that was tested, optional: true, table: capabilities}

  barred:
    about: a time in which a unit, or every unit of a Party, may not take part
    stage: procedure
    facts:
      matter: {type: text, about: "the unit or the Party, as in `units`", table: bars}
      bar: {type: bar, about: why it may not, table: bars}
      starts_at: {type: time, about: when that took effect, table: bars}
      ends_at: {type: time, about: "when it ended, if it has", optional: true, table: bars}
      accepted:
        type: count
        about: "the bids, RAD offers and purchases sent in that time that were accepted"
        table: submission
        if_missing: the case has no `bids`, or the name is neither a unit nor a party in `units`
      accepted_unjudged:
        type: count
        about: "those of them that no stage validates, as the case lacks their auction"
        table: submission
        if_missing: the case has no `bids`, or the name is neither a unit nor a party in `units`
      first_accepted: {type: text, about: the first of them, optional: true}
      undecided: {type: count, about: those sent in that time that no stage validates and that have no published result, optional: true}
      earlier_awards: {type: count, about: the awards for periods in that time on bids sent before it, optional: true}

  matrix_entry:
    about: a unit's place in a product's Eligibility Matrix
    stage: procedure
    facts:
      unit: {type: text, about: the providing unit, table: trading_register}
      valid_from: {type: date, about: its first trading day, optional: true, table: trading_register}
      valid_to: {type: date, about: its last trading day, optional: true, table: trading_register}

  trader:
    about: a unit's order or bilateral trade, with its place in the product's Eligibility Matrix
    stage: procedure
    facts:
      unit: {type: text, about: the providing unit, table: trading_register}
      service: {type: service, about: the reserve service, table: trading_register}
      direction: {type: direction, about: upward or downward reserve, table: trading_register}
      matter: {type: text, about: the order or the trade, table: submission}
      status: {type: status, about: its published result, table: result, if_missing: its result is not published}
      in_matrix: {type: flag, about: whether the unit was in the matrix on the trading day, table: trading_register}
      validated: {type: flag, about: "whether the case holds its auction, so that the trading stage validates it"}

readings:
  - name: barred_bids
    clause: [SSC-4.6, SSC-4.5]
    question: The Code does not say what a suspension, or the end of a registration, does to bids already sent.
    default: sent_while_barred
    choices:
      sent_while_barred: >
        Accepting a bid, a RAD offer or a purchase that was sent during the bar is a breach. Once a registration has
        ended, so is a sale, and so is a purchase for a period after its end. An award for such a period is a breach if
        the registration ended by gate closure, and is otherwise unchecked; the TSOs may leave the bid out.
        A suspended unit's sale, or its earlier purchase for a period in the suspension, may be accepted or rejected.
        Its award on an earlier bid is a note, and the TSOs may leave that bid out if the suspension began by gate closure.
    why: Only a registered, qualified unit may take part, and a bid is validated when it is sent.

rules:
  - id: party.identifier
    clause: SSC-4.3
    status: draft
    title: A Party's identifier is its alone, and never changes
    for_each: party_entry
    require: party_id == first_id and matter == first_holder
    otherwise: "{matter} is registered as {party_id}; its first identifier was {first_id}, and {party_id} was first given to {first_holder}"
    published: party_id
    examples:
      - {given: {matter: A, party_id: P1, first_id: P1, first_holder: A}, holds: true}
      - {given: {matter: A, party_id: P2, first_id: P1, first_holder: A}, holds: false}
      - {given: {matter: B, party_id: P1, first_id: P1, first_holder: A}, holds: false}

  - id: party.dates
    clause: SSC-4.3
    status: draft
    title: A Party's acceptance gives an effective date and an expiry date that is no earlier
    for_each: party_entry
    require: effective_on <= expires_on
    otherwise: "the registration of {matter} expires on {expires_on}, before it takes effect on {effective_on}"
    published: expires_on
    examples:
      - {given: {effective_on: 2027-01-01, expires_on: 2031-12-31}, holds: true}
      - {given: {effective_on: 2027-01-01, expires_on: 2026-12-31}, holds: false}

  - id: report.volume
    clause: [SSC-5.1.1.1, SSC-5.1, SSC-5.2]
    status: draft
    title: A unit is registered for no more than its test report approves, or its distribution operator allows
    for_each: tested_entry
    require: qualified_mw <= approved_mw and (not given(distribution_limit_mw) or qualified_mw <= distribution_limit_mw)
    otherwise: >
      {unit} is registered for {qualified_mw}, above the
      {min(approved_mw, distribution_limit_mw) if given(distribution_limit_mw) else approved_mw} that its report
      and any distribution limit allow
    published: qualified_mw
    expected: min(approved_mw, distribution_limit_mw) if given(distribution_limit_mw) else approved_mw
    examples:
      - {given: {qualified_mw: 75, approved_mw: 90}, holds: true}
      - {given: {qualified_mw: 75, approved_mw: 74.9}, holds: false}
      - {given: {qualified_mw: 75, approved_mw: 90, distribution_limit_mw: 60}, holds: false}

  - id: report.quality
    clause: [SSC-5.1.1.1, SSC-5.1]
    status: draft
    title: A unit is registered with the quality that its test report approves
    for_each: tested_entry
    when: paired
    require: >
      (not given(response) or registered_response == response)
      and (not given(ffr_category) or registered_category == ffr_category)
    otherwise: "{unit} is registered with a response or a sub-category other than the one in its report of {approved_on}"
    examples:
      - {given: {paired: true, response: dynamic, registered_response: dynamic}, holds: true}
      - {given: {paired: true, response: static, registered_response: dynamic}, holds: false}
      - {given: {paired: true, response: static, registered_response: static, ffr_category: 2, registered_category: 1}, holds: false}

  - id: report.first
    clause: SSC-5.1
    status: draft
    title: A qualification starts only once a test report is approved
    for_each: tested_entry
    when: paired and (given(valid_from) or given(valid_to))
    require: approved_on <= (valid_from if given(valid_from) else valid_to)
    otherwise: "{unit} was in the register before its first report was approved on {approved_on}"
    published: valid_from
    examples:
      - {given: {paired: true, approved_on: 2027-05-01, valid_from: 2027-05-01}, holds: true}
      - {given: {paired: true, approved_on: 2027-05-02, valid_from: 2027-05-01}, holds: false}

  - id: entry.capability-given
    clause: [SSC-5.1, SSC-6.1]
    status: draft
    title: Where capabilities are given, each register entry has one
    for_each: evidenced_entry
    when: given(has_capability)
    require: has_capability
    severity: unchecked
    otherwise: "{unit} is qualified for {service} {direction}, and `capabilities` has no row to show that it can provide it"
    examples:
      - {given: {has_capability: true}, holds: true}
      - {given: {has_capability: false}, holds: false}

  - id: entry.tested-quality
    clause: [SSC-5.1, SSC-5.1.1.1, SSC-6.1]
    status: draft
    title: A unit is registered with the response that was tested, and as no faster than it was
    for_each: evidenced_entry
    when: given(has_capability) and has_capability
    require: >
      (not given(registered_response) or tested_response == registered_response)
      and (not given(registered_category) or tested_category <= registered_category)
    otherwise: "{unit} is registered for {service} {direction} with a response or a sub-category that its tested capability does not show"
    published: registered_response
    expected: tested_response
    examples:
      - {given: {has_capability: true, registered_response: dynamic, tested_response: dynamic}, holds: true}
      - {given: {has_capability: true, registered_response: dynamic, tested_response: static}, holds: false}
      - {given: {has_capability: true, registered_category: 2, tested_category: 1}, holds: true}
      - {given: {has_capability: true, registered_category: 1, tested_category: 2}, holds: false}

  - id: bar.dates
    clause: SSC-4.6
    status: assumed
    title: A bar cannot end before it starts
    for_each: barred
    when: given(ends_at)
    require: starts_at <= ends_at
    otherwise: "the bar on {matter} ends at {ends_at}, before it starts at {starts_at}"
    published: ends_at
    examples:
      - {given: {starts_at: "2027-06-01T09:00Z", ends_at: "2027-06-01T10:00Z"}, holds: true}
      - {given: {starts_at: "2027-06-01T09:00Z", ends_at: "2027-06-01T08:00Z"}, holds: false}

  - id: bar.nothing-accepted
    clause: [SSC-4.6, SSC-4.5, SSC-4.3]
    status: draft
    title: Nothing is accepted from a unit while it is suspended, or after its registration or its intermediary's authority ends
    for_each: barred
    require: accepted_unjudged == 0
    otherwise: "{accepted_unjudged} bid(s) or order(s) of {matter} were accepted under the bar of {starts_at} ({bar}), the first being {first_accepted}"
    readings: barred_bids
    examples:
      - {given: {accepted_unjudged: 0}, holds: true}
      - {given: {accepted_unjudged: 1}, holds: false}

  - id: bar.results-known
    clause: [SSC-4.6, SSC-4.5]
    status: draft
    title: What a barred unit sent has a published result
    for_each: barred
    when: given(undecided)
    require: undecided == 0
    severity: unchecked
    otherwise: "{matter} sent {undecided} bid(s) or order(s) under the bar of {starts_at} ({bar}), and no result is published for them"
    readings: barred_bids
    examples:
      - {given: {undecided: 0}, holds: true}
      - {given: {undecided: 1}, holds: false}

  - id: bar.earlier-awards
    clause: [SSC-4.6, SSC-4.5]
    status: assumed
    title: An award for a period in which its unit is suspended is pointed out
    for_each: barred
    when: given(earlier_awards) and bar == "suspended"
    require: earlier_awards == 0
    severity: note
    otherwise: "{matter} has {earlier_awards} award(s), on earlier bids, for periods under the bar of {starts_at} ({bar})"
    readings: barred_bids
    examples:
      - {given: {earlier_awards: 0, bar: suspended}, holds: true}
      - {given: {earlier_awards: 1, bar: suspended}, holds: false}

  - id: trading.matrix-dates
    clause: SSC-5.3
    status: assumed
    title: A place in the Eligibility Matrix cannot end before it starts
    for_each: matrix_entry
    when: given(valid_from) and given(valid_to)
    require: valid_from <= valid_to
    otherwise: "the place of {unit} in the Eligibility Matrix ends on {valid_to}, before it starts on {valid_from}"
    published: valid_to
    examples:
      - {given: {valid_from: 2027-06-01, valid_to: 2027-06-01}, holds: true}
      - {given: {valid_from: 2027-06-02, valid_to: 2027-06-01}, holds: false}

  - id: trading.in-the-matrix
    clause: [SSC-5.3, SSC-7.3.2]
    status: draft
    title: Only a unit that registered for secondary trading in a product may trade it
    for_each: trader
    when: not validated
    require: in_matrix or status == "rejected"
    otherwise: "{matter} was accepted, and {unit} is not in the Eligibility Matrix for {service} {direction}"
    examples:
      - {given: {in_matrix: true}, holds: true}
      - {given: {validated: false, in_matrix: false, status: rejected}, holds: true}
      - {given: {validated: false, in_matrix: false, status: accepted}, holds: false}
