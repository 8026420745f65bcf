# The System Services Register: what each unit is qualified to provide.

stage: register

subjects:
  qualification:
    about: one row of the register
    stage: register
    facts:
      unit: {type: text, about: the providing unit, table: qualifications}
      service: {type: service, about: the reserve service, table: qualifications}
      direction: {type: direction, about: upward or downward reserve, table: qualifications}
      response: {type: response, about: the kind of response, optional: true, table: qualifications}
      ffr_category: {type: count, about: "the FFR sub-category, 1 being fastest", optional: true, table: qualifications}
      qualified_mw: {type: MW, about: the qualified volume, table: qualifications}
      valid_from: {type: date, about: first trading day of the qualification, optional: true, table: qualifications}
      valid_to: {type: date, about: last trading day of the qualification, optional: true, table: qualifications}
      unit_registered: {type: flag, about: whether the unit is in the units table}
      rival_entries:
        type: count
        about: earlier register rows for this unit, service and direction that are in force on the same day
      usual_response:
        type: response
        optional: true
        about: the response in most of the unit's register rows in force on the same day
      usual_response_in_direction:
        type: response
        optional: true
        about: the response in most of those rows for this direction

parameters:
  - name: min_volume
    title: Least volume for which a unit may qualify
    type: MW
    per: service
    at_least: 0
    values:
      - {value: {FFR: 1, POR: 1, SOR: 1, TOR1: 1, TOR2: 1, RR: 1}, clause: PS-3.2.2, status: proposed}
  - name: max_volume
    title: Most that one unit may qualify for, and bid
    type: MW
    per: service
    above: 0
    values:
      - {value: {FFR: 75, POR: 75, SOR: 75, TOR1: 75, TOR2: 75, RR: 300}, clause: PS-3.2.2, status: proposed}

readings:
  - name: minimum_volume_scope
    clause: PS-3.2.2
    question: The 1 MW minimum could limit a qualification, a bid or an award.
    default: qualification_only
    choices:
      qualification_only: It limits the qualified volume. A bid or an award may be smaller.
    why: The paper makes it a condition of taking part, and sets a separate step of 0.001 MW for bids.
  - name: same_response_scope
    clause: SSC-6.5.1
    question: A unit's response must be the same across products; the Code's example stays within one direction.
    default: both_directions
    choices:
      both_directions: One response for all of a unit's upward and downward products.
      each_direction: One response for its upward products, and one for its downward products.
    why: The Code lists upward and downward reserves as products, and speaks of all products.
  - name: register_faults
    clause: [SSC-5.2, SSC-6.6]
    question: No source says what a fault in the register does to the bids made under it.
    default: reported_once
    choices:
      reported_once: >
        The fault is a breach of its own, and bids are judged by the register as it stands. Where two
        entries compete and the bid does not say which it relies on, its auction is unchecked.
    why: Bids are validated against the register, so one wrong entry should not condemn every auction.

rules:
  - id: register.unit-registered
    clause: SSC-5.1
    status: draft
    title: Only a registered unit may qualify
    for_each: qualification
    require: unit_registered
    otherwise: "{unit} is qualified for {service} {direction} but is not a registered unit"
    examples:
      - {given: {unit_registered: true}, holds: true}
      - {given: {unit_registered: false}, holds: false}

  - id: register.minimum-volume
    clause: PS-3.2.2
    status: proposed
    title: A unit must qualify for at least the minimum volume
    for_each: qualification
    require: qualified_mw >= min_volume[service]
    otherwise: "{unit} is qualified for {qualified_mw}, below the minimum of {min_volume[service]}"
    published: qualified_mw
    expected: min_volume[service]
    readings: [minimum_volume_scope, register_faults]
    examples:
      - {given: {service: POR, qualified_mw: 1}, holds: true}
      - {given: {service: RR, qualified_mw: 0.999}, holds: false}

  - id: register.maximum-volume
    clause: PS-3.2.2
    status: proposed
    title: A unit may not qualify for more than the service's maximum
    for_each: qualification
    require: qualified_mw <= max_volume[service]
    otherwise: "{unit} is qualified for {qualified_mw}, above the maximum of {max_volume[service]}"
    published: qualified_mw
    expected: max_volume[service]
    readings: register_faults
    examples:
      - {given: {service: FFR, qualified_mw: 75}, holds: true}
      - {given: {service: TOR2, qualified_mw: 75.001}, holds: false}
      - {given: {service: RR, qualified_mw: 300}, holds: true}
      - {given: {service: RR, qualified_mw: 300.001}, holds: false}

  - id: register.one-quality
    clause: SSC-6.5.1
    status: draft
    title: A unit holds one quality of each product at a time
    for_each: qualification
    require: rival_entries == 0
    otherwise: "{unit} has more than one register entry for {service} {direction} in force on the same day"
    readings: register_faults
    examples:
      - {given: {rival_entries: 0}, holds: true}
      - {given: {rival_entries: 1}, holds: false}

  - id: register.same-response
    clause: SSC-6.5.1
    status: draft
    title: A unit's response is the same across its products
    for_each: qualification
    when: given(response) and given(usual_response)
    require: response == (usual_response if same_response_scope == "both_directions" else usual_response_in_direction)
    otherwise: "{unit} is registered as {response} for {service} {direction}, unlike its other products"
    published: response
    expected: usual_response if same_response_scope == "both_directions" else usual_response_in_direction
    readings: register_faults
    examples:
      - {given: {response: dynamic, usual_response: dynamic}, holds: true}
      - {given: {response: static, usual_response: dynamic}, holds: false}
      - {given: {usual_response: dynamic}, holds: true}
      - given: {response: static, usual_response: dynamic, usual_response_in_direction: static}
        set: {same_response_scope: each_direction}
        holds: true

  - id: register.validity-dates
    clause: SSC-5.1.2
    status: assumed
    title: A qualification cannot end before it starts
    for_each: qualification
    when: given(valid_from) and given(valid_to)
    require: valid_from <= valid_to
    otherwise: "the qualification of {unit} ends on {valid_to}, before it starts on {valid_from}"
    published: valid_to
    examples:
      - {given: {valid_from: 2027-06-01, valid_to: 2027-06-01}, holds: true}
      - {given: {valid_from: 2027-06-02, valid_to: 2027-06-01}, holds: false}
      - {given: {valid_from: 2027-06-02}, holds: true}

  - id: register.entry-in-force
    clause: SSC-5.2
    status: assumed
    title: A unit is eligible on the days that its register entry covers
    computed_by: engine/markets/dassa/register/entries.py:entries_in_force
    method: >
      An entry counts on each trading day from its first date to its last, both included.
      A blank date leaves that end open.
    tests: tests/engine/markets/dassa/register/test_register.py::test_a_qualification_counts_on_its_first_and_last_day_only
