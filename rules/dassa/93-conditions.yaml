# What the Code asks of publications, units, the Modifications Committee and dispute boards.

stage: procedure

subjects:
  publication:
    about: when a trading day's requirements and results were published
    stage: procedure
    facts:
      trading_day: {type: date, about: the trading day, table: publications}
      requirements_local: {type: local_time, about: when the requirements were published, table: publications, if_missing: "`requirements_at` is not given"}
      results_local: {type: local_time, about: when the results were published, table: publications, if_missing: "`results_at` is not given"}
      energy_market_at: {type: time, about: when the day-ahead energy market was run, table: publications}
      auction_at: {type: time, about: when the auction was run, table: publications}
      results_at: {type: time, about: when the results were published, optional: true, table: publications}
      auction_local: {type: local_time, about: "when the auction was run, in Irish time", table: publications, if_missing: "`auction_at` is not given"}
      auction_run: {type: flag, about: "whether any auction was run; no if the whole day was suspended"}
      schedule_at: {type: time, about: when the first Long-Term Schedule for the day was published, table: publications}
      absent_auctions: {type: count, about: the day's auctions that have neither a requirement nor a suspension, optional: true}
      first_absent: {type: text, about: the first of them, optional: true}

  eligibility:
    about: the evidence on which a qualified unit was registered
    stage: procedure
    facts:
      unit: {type: text, about: the providing unit, table: unit_eligibility}
      technology: {type: technology, about: the unit's technology, table: units, if_missing: the unit is not in `units`}
      qualified: {type: flag, about: whether it is qualified for any product, if_missing: the case has no `qualifications`}
      gives_ffr: {type: flag, about: whether it is qualified for FFR, if_missing: the case has no `qualifications`}
      gives_por: {type: flag, about: whether it is qualified for POR, if_missing: the case has no `qualifications`}
      gives_sor: {type: flag, about: whether it is qualified for SOR, if_missing: the case has no `qualifications`}
      gives_tor1: {type: flag, about: whether it is qualified for TOR1, if_missing: the case has no `qualifications`}
      gives_tor2: {type: flag, about: whether it is qualified for TOR2, if_missing: the case has no `qualifications`}
      gives_rr: {type: flag, about: whether it is qualified for RR, if_missing: the case has no `qualifications`}
      gives_other: {type: flag, about: "whether it provides SSRP, SIR or a ramping margin", table: unit_eligibility}
      site_details: {type: flag, about: "whether its form gives the site, grid coordinates and meter reference", table: unit_eligibility}
      party_registered: {type: flag, about: whether its Party is registered, table: unit_eligibility}
      in_balancing_market: {type: flag, about: whether it is a unit in the Balancing Market, table: unit_eligibility}
      same_party: {type: flag, about: whether the same Party holds it under the Trading and Settlement Code, table: unit_eligibility}
      test_report: {type: flag, about: whether it has an approved test report, table: unit_eligibility}
      test_booked: {type: flag, about: "whether a test is booked, if it has none", table: unit_eligibility}
      wiring_certificate: {type: flag, about: whether it has a wiring certificate, table: unit_eligibility}
      proven_technology: {type: flag, about: whether its technology is listed or shown to be proven, table: unit_eligibility}
      monitored: {type: flag, about: whether monitoring equipment is installed, table: unit_eligibility}
      distribution_connected: {type: flag, about: whether it is on the distribution network, table: unit_eligibility}
      distribution_confirmed: {type: flag, about: whether that network's operator has confirmed its protocols, table: unit_eligibility}
      intermediary: {type: flag, about: whether an intermediary registered it, table: unit_eligibility}
      regulators_consent: {type: flag, about: whether the regulators consented to that, table: unit_eligibility}
      form_of_authority: {type: flag, about: whether a Form of Authority was given, table: unit_eligibility}

  capability:
    about: a unit's tested capability for one product
    stage: procedure
    facts:
      unit: {type: text, about: the providing unit, table: capabilities}
      service: {type: service, about: the reserve service, table: capabilities}
      direction: {type: direction, about: upward or downward reserve, table: capabilities}
      response: {type: response, about: its kind of response, optional: true, table: capabilities}
      ffr_category: {type: count, about: its FFR sub-category, optional: true, table: capabilities}
      activation_s: {type: s, about: its full activation time, table: capabilities}
      sustained_s: {type: s, about: how long after the event it can sustain the response, table: capabilities}
      setting_change_s: {type: s, about: how long it takes to apply a new setting, table: capabilities}
      trigger_hz: {type: Hz, about: its reserve trigger, table: capabilities}
      trajectory_end_hz: {type: Hz, about: the end of its trajectory, table: capabilities}
      largest_step_mw: {type: MW, about: its largest discrete step, table: capabilities}
      smallest_step_mw: {type: MW, about: its smallest discrete step, table: capabilities}
      energy_given: {type: MW*s, about: "for FFR, the energy of its response from 1 to 10 seconds", table: capabilities}
      energy_taken_back: {type: MW*s, about: "for FFR, the energy that it takes back from 10 to 20 seconds", table: capabilities}

  committee:
    about: the Modifications Committee on one date
    stage: procedure
    facts:
      matter: {type: text, about: the date of the list of members}
      members: {type: count, about: its members, table: committee_members}
      empty_seats: {type: text, about: the named seats that nobody holds, optional: true}

  meeting:
    about: one meeting of the Modifications Committee
    stage: procedure
    facts:
      matter: {type: text, about: the meeting}
      held_on: {type: date, about: its date, table: committee_meetings}
      announced_on: {type: date, about: when its date was published, optional: true, table: committee_meetings}
      previous_on: {type: date, about: the date of the meeting before, optional: true, table: previous_meeting}
      next_on: {type: date, about: the date of the meeting after, optional: true, table: next_meeting}
      log_ends: {type: date, about: the latest date that the case shows}
      chaired: {type: flag, about: whether the chair or vice-chair was present, table: committee_meetings}
      providers: {type: count, about: service providers' representatives present, table: committee_meetings}
      regulators: {type: count, about: regulators' appointees present, table: committee_meetings}
      operators: {type: count, about: system operators' appointees present, table: committee_meetings}
      in_person: {type: flag, about: whether it was held in person, table: committee_meetings}
      unconfirmed_observers: {type: count, about: observers whom the Secretariat had not confirmed beforehand, table: committee_meetings}

  board:
    about: a dispute resolution board, and the panel from which it was drawn
    stage: procedure
    facts:
      matter: {type: text, about: the dispute, table: dispute_boards}
      parties: {type: count, about: the disputing parties, table: dispute_boards}
      members: {type: count, about: the board's members, table: dispute_boards}
      size_agreed: {type: flag, about: whether the parties agreed on its size in time, table: dispute_boards}
      from_panel: {type: flag, about: whether every member is on the panel, table: dispute_boards}
      panel_members: {type: count, about: the panel's members at the time, table: dispute_boards}
      panel_vacancies: {type: count, about: vacancies being filled, optional: true, table: dispute_boards}
      panel_approved: {type: count, about: the panel's members whom the regulators had approved, table: dispute_boards}
      panel_published: {type: count, about: those whose name and career had been published, table: dispute_boards}
      contested: {type: flag, about: whether the parties disagreed on the board's size or members, table: dispute_boards}
      self_appointed: {type: flag, about: whether the panel's chair or vice-chair appointed themselves to it, table: dispute_boards}
      unreasoned_decisions: {type: count, about: its decisions that were not in writing with reasons, table: dispute_boards}
      unreasoned_objections: {type: count, about: Notices of Dissatisfaction that did not set out the dispute and reasons, table: dispute_boards}

parameters:
  - name: requirements_due
    title: Irish time, on the day before, by which requirements are published
    type: clock
    values: [{value: "10:00", clause: SSC-6.4.3, status: draft}]
  - name: results_due
    title: Irish time, on the day before, by which results are published
    type: clock
    values: [{value: "16:00", clause: SSC-6.4, status: draft}]
  - name: activation_time
    title: Longest full activation time; for FFR, that of sub-category 3
    type: s
    per: service
    values: [{value: {FFR: 1, POR: 5, SOR: 15, TOR1: 90, TOR2: 300, RR: 1200}, clause: SSC-6.1, status: decided}]
  - name: fast_activation_time
    title: Longest full activation time of an FFR sub-category
    type: s
    per: ffr_category
    values: [{value: {1: 0.15, 2: 0.3, 3: 1}, clause: SSC-6.1, status: decided}]
  - name: sustain_time
    title: How long after the event a response must be sustainable
    type: s
    per: service
    values: [{value: {FFR: 10, POR: 15, SOR: 90, TOR1: 300, TOR2: 1200, RR: 3600}, clause: SSC-6.1, status: decided}]
  - name: setting_change_time
    title: Longest time to apply a new setting
    type: s
    values: [{value: 60, clause: SSC-6.1, status: draft}]
  - name: static_lowest
    title: Lowest static trigger, and lowest end of a dynamic trajectory
    type: Hz
    per: direction
    values: [{value: {up: 49.3, down: 50.2}, clause: SSC-6.1, status: draft}]
  - name: static_highest
    title: Highest static trigger, and highest end of a dynamic trajectory
    type: Hz
    per: direction
    values: [{value: {up: 49.8, down: 50.7}, clause: SSC-6.1, status: draft}]
  - name: dynamic_lowest
    title: Lowest dynamic trigger
    type: Hz
    per: direction
    values:
      - {value: {down: 50.015}, clause: SSC-6.1, status: draft}
      - {value: {up: 49.5}, clause: SSC-6.1, status: assumed}
  - name: dynamic_highest
    title: Highest dynamic trigger
    type: Hz
    per: direction
    values:
      - {value: {down: 50.5}, clause: SSC-6.1, status: draft}
      - {value: {up: 49.985}, clause: SSC-6.1, status: assumed}
  - name: least_trajectory
    title: Least span of a dynamic trajectory
    type: Hz
    values: [{value: 0.2, clause: SSC-6.1, status: draft}]
  - name: largest_static_step
    title: Largest discrete step of a static response
    type: MW
    values: [{value: 75, clause: SSC-6.1, status: draft}]
  - name: least_step_share
    title: Smallest discrete step, as a share of the largest
    type: number
    values: [{value: 0.2, clause: SSC-6.1, status: draft}]
  - name: committee_limit
    title: Most members of the Modifications Committee
    type: count
    values: [{value: 20, clause: SSC-3.3.1, status: draft}]
  - name: seats
    title: Fewest members in each seat
    type: count
    per: seat
    values:
      - value:
          {chair: 1, cru: 1, ur: 1, eirgrid: 1, soni: 1, market_operator: 1, esbn: 1, nien: 1, generator: 1, dsu: 1,
           interconnector: 1, assetless: 1, flexible: 1, supplier: 1, renewable: 1, storage: 1, other: 0}
        clause: SSC-3.3.1
        status: draft
  - name: meeting_months
    title: Most months between its meetings
    type: count
    values: [{value: 2, clause: SSC-3.3.2, status: draft}]
  - name: meeting_notice_days
    title: Calendar days' notice of a meeting, where possible
    type: count
    values: [{value: 14, clause: SSC-3.3.2, status: draft}]
  - name: quorum_providers
    title: Fewest service providers' representatives in a quorum
    type: count
    values: [{value: 4, clause: SSC-3.3.2, status: draft}]
  - name: panel_size
    title: Fewest members of the dispute panel
    type: count
    values: [{value: 10, clause: SSC-3.4.3, status: draft}]
  - name: full_board
    title: Members of a board that is not a sole member
    type: count
    values: [{value: 3, clause: SSC-3.4.3, status: draft}]

readings:
  - name: dynamic_trigger_range
    clause: SSC-6.1
    question: Our copy of Table 5 has lost the range of an upward dynamic trigger, and Table 6 its inequality signs.
    default: mirrored
    choices:
      mirrored: The upward range mirrors the downward one about 50 Hz, and both ends are allowed.
    why: The Code calls the two tables mirrored, and every other range in them includes its ends.
  - name: fast_acting_reserve
    clause: SSC-4.4
    question: Monitoring equipment is needed for Fast Acting Reserve, which the Code does not define.
    default: ffr_only
    choices:
      ffr_only: It means FFR.
      up_to_tor1: It means FFR, POR, SOR and TOR1, the services that the glossary groups as continuous provision.
    why: FFR is the one product that the Code calls fast, and the narrow meaning accuses no unit wrongly.

rules:
  - id: publication.requirements
    clause: SSC-6.4.3
    status: draft
    title: Requirements are published in the morning of the day before
    for_each: publication
    require: requirements_local <= at(trading_day - 1, requirements_due)
    otherwise: the requirements were published at {requirements_local}, after {requirements_due} on {trading_day - 1}
    published: requirements_local
    expected: at(trading_day - 1, requirements_due)
    examples:
      - {given: {trading_day: 2027-06-15, requirements_local: "2027-06-14T10:00"}, holds: true}
      - {given: {trading_day: 2027-06-15, requirements_local: "2027-06-14T10:00:01"}, holds: false}

  - id: publication.results
    clause: SSC-6.4
    status: draft
    title: Results are published after gate closure, and on time
    for_each: publication
    when: auction_run
    require: at(trading_day - 1, gate_closes) <= results_local <= at(trading_day - 1, results_due)
    otherwise: the results were published at {results_local}, not between {gate_closes} and {results_due} on {trading_day - 1}
    published: results_local
    expected: at(trading_day - 1, results_due)
    examples:
      - {given: {trading_day: 2027-06-15, results_local: "2027-06-14T16:00"}, holds: true}
      - {given: {auction_run: true, trading_day: 2027-06-15, results_local: "2027-06-14T16:01"}, holds: false}

  - id: publication.order-of-markets
    clause: SSC-6.4
    status: draft
    title: The auction runs after the day-ahead energy market, and before the first Long-Term Schedule is published
    for_each: publication
    when: auction_run
    require: energy_market_at < auction_at < schedule_at
    otherwise: the auction ran at {auction_at}, not between the energy market at {energy_market_at} and the schedule at {schedule_at}
    published: auction_at
    examples:
      - {given: {energy_market_at: "2027-06-14T11:00Z", auction_at: "2027-06-14T14:35Z", schedule_at: "2027-06-14T15:00Z"}, holds: true}
      - {given: {auction_run: true, auction_at: "2027-06-14T15:00Z", schedule_at: "2027-06-14T15:00Z"}, holds: false}

  - id: publication.auction-time
    clause: SSC-6.4
    status: draft
    title: The auction runs after gate closure, and before its results are published
    for_each: publication
    when: auction_run
    # Results that come before gate closure, or have no time, are a finding of `publication.results`.
    require: >
      at(trading_day - 1, gate_closes) <= auction_local
      and (not given(results_at) or auction_local <= results_local or results_local < at(trading_day - 1, gate_closes))
    otherwise: the auction ran at {auction_local}, before gate closure at {gate_closes} or after its results were published
    published: auction_local
    examples:
      - {given: {trading_day: 2027-06-15, auction_local: "2027-06-14T15:30"}, holds: true}
      - {given: {auction_run: true, trading_day: 2027-06-15, auction_local: "2027-06-14T15:29"}, holds: false}
      - given:
          {auction_run: true, trading_day: 2027-06-15, auction_local: "2027-06-14T15:45",
           results_at: "2027-06-14T14:40Z", results_local: "2027-06-14T15:40"}
        holds: false

  - id: publication.every-auction
    clause: SSC-6.4.3
    status: draft
    title: Requirements are published for every product, direction and period of the day
    for_each: publication
    when: given(absent_auctions)
    require: absent_auctions == 0
    # The case may be an extract, so this is no proof that the TSOs left anything out.
    severity: note
    otherwise: "the case has no requirement for {absent_auctions} of the day's auctions, the first being {first_absent}"
    examples:
      - {given: {absent_auctions: 0}, holds: true}
      - {given: {absent_auctions: 1}, holds: false}

  - id: eligibility.site
    clause: SSC-4.4
    status: draft
    title: A unit's registration says where it is and how it is metered
    for_each: eligibility
    declared: true
    require: site_details
    otherwise: "the registration of {unit} lacks its site, grid coordinates or meter reference"
    examples:
      - {given: {site_details: true}, holds: true}
      - {given: {site_details: false}, holds: false}

  - id: eligibility.registered
    clause: [SSC-4.4, SSC-4.3]
    status: draft
    title: A unit belongs to a registered Party and has a counterpart in the Balancing Market
    for_each: eligibility
    declared: true
    require: party_registered and in_balancing_market
    otherwise: "{unit} lacks a registered Party or a unit in the Balancing Market"
    examples:
      - {given: {party_registered: true, in_balancing_market: true}, holds: true}
      - {given: {party_registered: true, in_balancing_market: false}, holds: false}

  - id: eligibility.same-party
    clause: [SSC-4.1, SSC-4.2]
    status: draft
    title: An interconnector, a DSU or a provider of TOR2, RR, SSRP, SIR or ramping has the same Party under both codes
    for_each: eligibility
    declared: true
    require: same_party or not (technology in ["interconnector", "dsu"] or gives_tor2 or gives_rr or gives_other)
    otherwise: "{unit} is held by another Party under the Trading and Settlement Code"
    examples:
      - {given: {technology: wind, gives_tor2: false, gives_rr: false, gives_other: false, same_party: false}, holds: true}
      - {given: {gives_other: true, same_party: false}, holds: false}
      - {given: {technology: dsu, same_party: false}, holds: false}

  - id: eligibility.evidence
    clause: [SSC-5.1, SSC-4.4, SSC-5.1.1.1]
    status: draft
    title: A unit has a wiring certificate, a proven technology and a test report, or a test booked until it qualifies
    for_each: eligibility
    declared: true
    require: (test_report or (test_booked and not qualified)) and wiring_certificate and proven_technology
    otherwise: "{unit} lacks a test report, a wiring certificate or proof of its technology"
    examples:
      - {given: {test_report: true, wiring_certificate: true, proven_technology: true}, holds: true}
      - {given: {test_report: false, test_booked: true, qualified: false, wiring_certificate: true, proven_technology: true}, holds: true}
      - {given: {test_report: false, qualified: true}, holds: false}

  - id: eligibility.monitored
    clause: SSC-4.4
    status: draft
    title: A provider of fast reserve has monitoring equipment
    for_each: eligibility
    declared: true
    require: monitored or not (gives_ffr or (fast_acting_reserve == "up_to_tor1" and (gives_por or gives_sor or gives_tor1)))
    otherwise: "{unit} provides fast reserve and has no monitoring equipment"
    readings: fast_acting_reserve
    examples:
      - {given: {gives_ffr: false}, holds: true}
      - {given: {gives_ffr: true, monitored: false}, holds: false}
      - {given: {gives_ffr: false, gives_por: true, monitored: false}, set: {fast_acting_reserve: up_to_tor1}, holds: false}

  - id: eligibility.distribution
    clause: SSC-4.4
    status: draft
    title: A unit on the distribution network has its operator's confirmation
    for_each: eligibility
    declared: true
    when: distribution_connected
    require: distribution_confirmed
    otherwise: "{unit} has no confirmation from its distribution operator"
    examples:
      - {given: {distribution_connected: false}, holds: true}
      - {given: {distribution_connected: true, distribution_confirmed: false}, holds: false}

  - id: eligibility.intermediary
    clause: SSC-4.5
    status: draft
    title: An intermediary needs the regulators' consent and a Form of Authority
    for_each: eligibility
    declared: true
    when: intermediary
    require: regulators_consent and form_of_authority
    otherwise: "{unit} is registered by an intermediary that lacks consent or authority"
    examples:
      - {given: {intermediary: true, regulators_consent: true, form_of_authority: true}, holds: true}
      - {given: {intermediary: true, regulators_consent: false}, holds: false}

  - id: capability.activation
    clause: SSC-6.1
    status: decided
    title: A unit is fully active in the time that its product allows
    for_each: capability
    define:
      allowed_s: >
        activation_time[service] if not given(ffr_category)
        else fast_activation_time["1"] if ffr_category == 1
        else fast_activation_time["2"] if ffr_category == 2
        else fast_activation_time["3"]
    examples:
      - {given: {service: FFR, ffr_category: 2}, gives: {allowed_s: 0.3}}
      - {given: {service: TOR2}, gives: {allowed_s: 300}}

  - id: capability.timing
    clause: SSC-6.1
    status: decided
    title: A unit responds fast enough, and for long enough
    for_each: capability
    require: activation_s <= allowed_s and sustained_s >= sustain_time[service]
    otherwise: >
      {unit} is fully active in {activation_s} and lasts to {sustained_s}, and the product needs
      {allowed_s} and {sustain_time[service]}
    examples:
      - {given: {service: FFR, ffr_category: 1, activation_s: 0.15, sustained_s: 10}, holds: true}
      - {given: {service: FFR, ffr_category: 1, activation_s: 0.16, sustained_s: 10}, holds: false}
      - {given: {service: RR, activation_s: 1200, sustained_s: 3599}, holds: false}

  - id: capability.recovery
    clause: SSC-6.1
    status: decided
    title: FFR gives more energy than the unit takes back just afterwards
    for_each: capability
    when: service == "FFR"
    require: energy_given > energy_taken_back
    otherwise: "{unit} gives {energy_given} and takes back {energy_taken_back}"
    published: energy_taken_back
    examples:
      - {given: {service: FFR, energy_given: 90, energy_taken_back: 89.9}, holds: true}
      - {given: {service: FFR, energy_given: 90, energy_taken_back: 90}, holds: false}

  - id: capability.settings
    clause: SSC-6.1
    status: draft
    title: A unit applies a new setting in time
    for_each: capability
    when: given(response)
    require: setting_change_s <= setting_change_time
    otherwise: "{unit} takes {setting_change_s} to apply a setting, more than {setting_change_time}"
    examples:
      - {given: {response: static, setting_change_s: 60}, holds: true}
      - {given: {response: static, setting_change_s: 61}, holds: false}

  - id: capability.static
    clause: SSC-6.1
    status: draft
    title: A static response has its trigger in range, and steps that are neither too large nor too uneven
    for_each: capability
    when: given(response) and response == "static"
    require: >
      static_lowest[direction] <= trigger_hz <= static_highest[direction]
      and largest_step_mw <= largest_static_step and smallest_step_mw >= largest_step_mw * least_step_share
    otherwise: "{unit} triggers at {trigger_hz} in steps of {smallest_step_mw} to {largest_step_mw}, outside the Code's ranges"
    examples:
      - {given: {response: static, direction: up, trigger_hz: 49.8, largest_step_mw: 75, smallest_step_mw: 15}, holds: true}
      - {given: {response: static, direction: up, trigger_hz: 49.8, largest_step_mw: 75, smallest_step_mw: 14}, holds: false}
      - {given: {response: static, direction: down, trigger_hz: 50.1}, holds: false}

  - id: capability.dynamic
    clause: SSC-6.1
    status: draft
    title: A dynamic response has its trigger and the end of its trajectory in range, and far enough apart
    for_each: capability
    when: given(response) and response == "dynamic"
    require: >
      dynamic_lowest[direction] <= trigger_hz <= dynamic_highest[direction]
      and static_lowest[direction] <= trajectory_end_hz <= static_highest[direction]
      and (trigger_hz - trajectory_end_hz if direction == "up" else trajectory_end_hz - trigger_hz) >= least_trajectory
    otherwise: "{unit} responds from {trigger_hz} to {trajectory_end_hz}, outside the Code's ranges"
    readings: dynamic_trigger_range
    examples:
      - {given: {response: dynamic, direction: up, trigger_hz: 49.9, trajectory_end_hz: 49.7}, holds: true}
      - {given: {response: dynamic, direction: down, trigger_hz: 50.1, trajectory_end_hz: 50.29}, holds: false}

  - id: committee.make-up
    clause: SSC-3.3.1
    status: draft
    title: The Modifications Committee fills each named seat, and is not too large
    for_each: committee
    require: members <= committee_limit and not given(empty_seats)
    otherwise: >
      {matter} has {members} members, of at most
      {committee_limit}{", and nobody for " if given(empty_seats) else ""}{empty_seats if given(empty_seats) else ""}
    examples:
      - {given: {members: 20}, holds: true}
      - {given: {members: 21}, holds: false}
      - {given: {members: 15, empty_seats: storage}, holds: false}

  - id: committee.quorum
    clause: SSC-3.3.2
    status: draft
    title: A meeting has a chair, enough providers, a regulator and an operator
    for_each: meeting
    require: chaired and providers >= quorum_providers and regulators > 0 and operators > 0
    otherwise: "{matter} had no quorum"
    examples:
      - {given: {chaired: true, providers: 4, regulators: 1, operators: 1}, holds: true}
      - {given: {chaired: true, providers: 3, regulators: 1, operators: 1}, holds: false}

  - id: committee.attendance
    clause: SSC-3.3.2
    status: draft
    title: A meeting is held in person, and its observers are confirmed beforehand
    for_each: meeting
    declared: true
    require: in_person and unconfirmed_observers == 0
    otherwise: "{matter} was not held in person, or had an observer who was not confirmed"
    examples:
      - {given: {in_person: true, unconfirmed_observers: 0}, holds: true}
      - {given: {in_person: true, unconfirmed_observers: 1}, holds: false}
      - {given: {in_person: false}, holds: false}

  - id: committee.frequency
    clause: SSC-3.3.2
    status: draft
    title: The Committee meets often enough
    for_each: meeting
    when: given(previous_on)
    require: held_on <= months_after(previous_on, meeting_months)
    otherwise: "{matter} was due by {months_after(previous_on, meeting_months)}"
    examples:
      - {given: {previous_on: 2026-12-31, held_on: 2027-02-28}, holds: true}
      - {given: {previous_on: 2026-12-31, held_on: 2027-03-01}, holds: false}

  - id: committee.still-meets
    clause: SSC-3.3.2
    status: draft
    title: The Committee goes on meeting for as long as the case runs
    for_each: meeting
    when: not given(next_on)
    require: log_ends <= months_after(held_on, meeting_months)
    severity: unchecked
    otherwise: "{matter} is the last on record: another was due by {months_after(held_on, meeting_months)}, and the case runs to {log_ends}"
    examples:
      - {given: {held_on: 2026-12-31, log_ends: 2027-02-28}, holds: true}
      - {given: {held_on: 2026-12-31, log_ends: 2027-03-01}, holds: false}

  - id: committee.stopped-meeting
    clause: SSC-3.3.2
    status: draft
    title: Where the records are taken to be complete, a meeting that they lack was not held
    exception_to: committee.still-meets
    when: open_matters == "late_once_overdue"
    require: log_ends <= months_after(held_on, meeting_months)
    severity: breach
    otherwise: "the meeting after {matter} was due by {months_after(held_on, meeting_months)}"
    examples:
      - {given: {held_on: 2026-12-31, log_ends: 2027-03-01}, set: {open_matters: late_once_overdue}, holds: false}

  - id: committee.notice
    clause: SSC-3.3.2
    status: draft
    title: Where possible, a meeting's date is published well ahead
    for_each: meeting
    when: given(announced_on)
    require: held_on - announced_on >= meeting_notice_days
    severity: note
    otherwise: "{matter} was announced only {held_on - announced_on} days ahead"
    examples:
      - {given: {announced_on: 2027-02-01, held_on: 2027-02-15}, holds: true}
      - {given: {announced_on: 2027-02-02, held_on: 2027-02-15}, holds: false}

  - id: committee.announced-afterwards
    clause: SSC-3.3.2
    status: draft
    title: A meeting's date is at least published before it is held
    exception_to: committee.notice
    when: announced_on > held_on
    require: announced_on <= held_on
    severity: breach
    otherwise: "{matter} was held on {held_on}, and announced only on {announced_on}"
    examples:
      - {given: {announced_on: 2027-02-16, held_on: 2027-02-15}, holds: false}

  - id: board.size
    clause: [SSC-3.4.3, SSC-3.4.3.1]
    status: draft
    title: A board comes from the panel, and has a sole member only if two parties agree on that
    for_each: board
    declared: true
    require: from_panel and (members == full_board or (members == 1 and size_agreed and parties <= 2))
    otherwise: "the board for {matter}, with {members} member(s) for {parties} parties, is not made up as the Code asks"
    examples:
      - {given: {from_panel: true, members: 1, size_agreed: true, parties: 2}, holds: true}
      - {given: {from_panel: true, members: 1, size_agreed: true, parties: 3}, holds: false}
      - {given: {from_panel: true, members: 2, size_agreed: true, parties: 2}, holds: false}

  - id: board.panel
    clause: SSC-3.4.3
    status: draft
    title: The panel is large enough, counting vacancies that are being filled
    for_each: board
    require: panel_members + (panel_vacancies if given(panel_vacancies) else 0) >= panel_size
    otherwise: the panel for {matter} had {panel_members} members, fewer than {panel_size}
    examples:
      - {given: {panel_members: 9, panel_vacancies: 1}, holds: true}
      - {given: {panel_members: 9}, holds: false}

  - id: board.panel-approved
    clause: SSC-3.4.3
    status: draft
    title: Every member of the panel is approved by the regulators, and has a published name and career
    for_each: board
    declared: true
    require: panel_approved >= panel_members and panel_published >= panel_members
    otherwise: of the {panel_members} on the panel for {matter}, {panel_approved} were approved and {panel_published} published
    examples:
      - {given: {panel_members: 10, panel_approved: 10, panel_published: 10}, holds: true}
      - {given: {panel_members: 10, panel_approved: 10, panel_published: 9}, holds: false}

  - id: board.no-self-appointment
    clause: SSC-3.4.3
    status: draft
    title: The panel's chair and vice-chair do not appoint themselves to a contested board
    for_each: board
    declared: true
    require: not (contested and self_appointed)
    otherwise: the board for {matter} was contested, and the panel's chair or vice-chair took a seat on it
    examples:
      - {given: {contested: false}, holds: true}
      - {given: {contested: true, self_appointed: true}, holds: false}

  - id: board.reasons
    clause: SSC-3.4.4
    status: draft
    title: A decision and a Notice of Dissatisfaction each give written reasons
    for_each: board
    declared: true
    require: unreasoned_decisions == 0 and unreasoned_objections == 0
    otherwise: "in {matter}, a decision or a Notice of Dissatisfaction gave no written reasons"
    examples:
      - {given: {unreasoned_decisions: 0, unreasoned_objections: 0}, holds: true}
      - {given: {unreasoned_decisions: 1}, holds: false}
