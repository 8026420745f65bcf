# The Code's deadlines, checked against a dated log. The examples start on Friday 3 September 2027.

stage: procedure

lists:
  event:
    - accession_applied
    - accession_queried
    - accession_clarified
    - accession_complete
    - deed_sent
    - deed_received
    - deed_returned
    - accession_effective
    - party_applied
    - party_contacted
    - party_queried
    - party_clarified
    - party_complete
    - party_accepted
    - unit_applied
    - unit_contacted
    - qualification_applied
    - qualification_decided
    - deregistration_notified
    - deregistration_effective
    - termination_notified
    - termination_effective
    - default_noticed
    - suspension_ordered
    - termination_approved
    - termination_ordered
    - modification_approved
    - modification_effective
    - charge_rate_approved
    - charge_rate_published
    - previous_call
    - call_for_evidence
    - previous_panel_review
    - panel_reviewed
    - rad_term_started
    - rad_last_day
    - dispute_received
    - dispute_notified
    - pricing_dispute_received
    - materiality_assessed
    - first_meeting
    - referred
    - board_appointed
    - large_board_appointed
    - decided
    - dissatisfaction_notified
    - court_started
    - answer_extended_until
    - deed_extended_until
    - meeting_extended_until
    - referral_extended_until
    - decision_extended_until
    - accession_fee_paid
    - accession_published
    - qualification_refused
    - refusal_justified
    - suspension_breached
    - default_unremedied
    - required_action_missed
    - recommendation_consulted
    - recommendation_published
    - urgent_proposal_submitted
    - urgent_proposal_copied
    - found_urgent
    - emergency_workshop
    - modification_rejected
    - rejection_reasoned
    - modification_published
    - modification_directed_from
    - dispute_served
    - regulators_told
    - referral_copied
    - referral_forwarded
    - referral_received
    - board_size_agreed
    - members_nominated
    - decision_received
    - previous_cap_review
    - cap_reviewed
    - zonal_cap_decided
    - zonal_cap_effective
    - previous_layered_assessment
    - layered_assessed
    - layered_contract_starts
    - layered_contract_ends
    - previous_rad_review
    - rad_reviewed
    - rad_extension_proposed
    - rad_phase_out_planned
    - rad_extension_approved
    - rad_extension_starts
    - previous_rate_review
    - rate_reviewed
    - tariff_year_starts
    - charge_submitted
    - mid_year_reviewed
    - first_assumptions_presented
    - first_forecast_submitted
  # These may be logged before they come, so they do not show how far the log runs.
  planned_event:
    - answer_extended_until
    - deed_extended_until
    - meeting_extended_until
    - referral_extended_until
    - decision_extended_until
    - accession_effective
    - deregistration_effective
    - termination_effective
    - modification_effective
    - modification_directed_from
    - zonal_cap_effective
    - layered_contract_starts
    - layered_contract_ends
    - rad_term_started
    - rad_last_day
    - rad_extension_starts
    - tariff_year_starts

subjects:
  matter:
    about: the logged events of one application, notice or dispute
    stage: procedure
    facts:
      matter: {type: text, about: the matter's reference}
      log_ends: {type: date, about: the last date in the whole log on which something was done}
      accession_applied: {type: date, about: when the TSOs received an application to accede, optional: true, table: accession_applied}
      accession_queried: {type: date, about: when the TSOs asked the applicant for more, optional: true, table: accession_queried}
      accession_clarified: {type: date, about: when the applicant answered, optional: true, table: accession_clarified}
      accession_complete: {type: date, about: when the TSOs had all that they needed, optional: true, table: accession_complete}
      deed_sent: {type: date, about: when the TSOs sent the Accession Deed, optional: true, table: deed_sent}
      deed_received: {type: date, about: when the applicant received it, optional: true, table: deed_received}
      deed_returned: {type: date, about: when the applicant returned it, optional: true, table: deed_returned}
      accession_effective: {type: date, about: when the applicant became a Party, optional: true, table: accession_effective}
      party_applied: {type: date, about: when a Party applied to register, optional: true, table: party_applied}
      party_contacted: {type: date, about: when the TSOs made contact, optional: true, table: party_contacted}
      party_queried: {type: date, about: when the TSOs asked for more, optional: true, table: party_queried}
      party_clarified: {type: date, about: when the Party answered, optional: true, table: party_clarified}
      party_complete: {type: date, about: when the application was complete, optional: true, table: party_complete}
      party_accepted: {type: date, about: when the TSOs confirmed the registration, optional: true, table: party_accepted}
      unit_applied: {type: date, about: when a unit's registration was submitted, optional: true, table: unit_applied}
      unit_contacted: {type: date, about: when the TSOs made contact, optional: true, table: unit_contacted}
      qualification_applied: {type: date, about: when a unit applied to qualify, optional: true, table: qualification_applied}
      qualification_decided: {type: date, about: when the TSOs accepted or rejected it, optional: true, table: qualification_decided}
      deregistration_notified: {type: date, about: when notice of deregistration was given, optional: true, table: deregistration_notified}
      deregistration_effective: {type: date, about: when the deregistration took effect, optional: true, table: deregistration_effective}
      termination_notified: {type: date, about: when notice of voluntary termination was given, optional: true, table: termination_notified}
      termination_effective: {type: date, about: when the termination took effect, optional: true, table: termination_effective}
      default_noticed: {type: date, about: when a Default Notice was issued, optional: true, table: default_noticed}
      suspension_ordered: {type: date, about: when a Suspension Order was issued, optional: true, table: suspension_ordered}
      termination_approved: {type: date, about: when the regulators approved a termination, optional: true, table: termination_approved}
      termination_ordered: {type: date, about: when a Termination Order was issued, optional: true, table: termination_ordered}
      modification_approved: {type: date, about: when the regulators approved a modification, optional: true, table: modification_approved}
      modification_effective: {type: date, about: when the modification took effect, optional: true, table: modification_effective}
      charge_rate_approved: {type: date, about: when the regulators approved a charge rate, optional: true, table: charge_rate_approved}
      charge_rate_published: {type: date, about: when the TSOs published it, optional: true, table: charge_rate_published}
      previous_call: {type: date, about: when the previous call for evidence was published, optional: true, table: previous_call}
      call_for_evidence: {type: date, about: when a call for evidence for the qualification trial was published, optional: true, table: call_for_evidence}
      previous_panel_review: {type: date, about: when the dispute panel was last reviewed, optional: true, table: previous_panel_review}
      panel_reviewed: {type: date, about: when the dispute panel was reviewed, optional: true, table: panel_reviewed}
      rad_term_started: {type: date, about: the first trading day of a term of RAD, optional: true, table: rad_term_started}
      rad_last_day: {type: date, about: the last trading day of that term for which RAD was run, optional: true, table: rad_last_day}
      dispute_received: {type: date, about: when the TSOs received a Notice of Dispute, optional: true, table: dispute_received}
      dispute_notified: {type: date, about: when the TSOs told the parties affected, optional: true, table: dispute_notified}
      pricing_dispute_received: {type: date, about: when the TSOs received a pricing dispute, optional: true, table: pricing_dispute_received}
      materiality_assessed: {type: date, about: when the TSOs assessed its materiality, optional: true, table: materiality_assessed}
      first_meeting: {type: date, about: when the parties first met, optional: true, table: first_meeting}
      referred: {type: date, about: when the dispute was referred to the board, optional: true, table: referred}
      board_appointed: {type: date, about: when a board for two parties was appointed, optional: true, table: board_appointed}
      large_board_appointed: {type: date, about: when a board for more than two parties was appointed, optional: true, table: large_board_appointed}
      decided: {type: date, about: when the board gave its decision, optional: true, table: decided}
      dissatisfaction_notified: {type: date, about: when a Notice of Dissatisfaction was given, optional: true, table: dissatisfaction_notified}
      court_started: {type: date, about: "when court proceedings on the merits began; interim relief and enforcement are not logged", optional: true, table: court_started}
      answer_extended_until: {type: date, about: the last day of extra time for the applicant's answer, optional: true, table: answer_extended_until}
      deed_extended_until: {type: date, about: the last day of extra time to return the Deed, optional: true, table: deed_extended_until}
      meeting_extended_until: {type: date, about: the last day of extra time for the first meeting, optional: true, table: meeting_extended_until}
      referral_extended_until: {type: date, about: the last day of extra time to refer the dispute, optional: true, table: referral_extended_until}
      decision_extended_until: {type: date, about: the last day of extra time for the board's decision, optional: true, table: decision_extended_until}
      accession_fee_paid: {type: date, about: when the applicant paid the Accession Fee, optional: true, table: accession_fee_paid}
      accession_published: {type: date, about: when the TSOs published the accession and its date, optional: true, table: accession_published}
      qualification_refused: {type: date, about: when the TSOs found a unit ineligible, optional: true, table: qualification_refused}
      refusal_justified: {type: date, about: when they gave their reasons, optional: true, table: refusal_justified}
      suspension_breached: {type: date, about: when the Party broke a Suspension Order, optional: true, table: suspension_breached}
      default_unremedied: {type: date, about: when a Default was found not to have been remedied, optional: true, table: default_unremedied}
      required_action_missed: {type: date, about: when the time ran out for an action that a Suspension Order required, optional: true, table: required_action_missed}
      recommendation_consulted: {type: date, about: when the Modifications Committee consulted its members on a recommendation, optional: true, table: recommendation_consulted}
      recommendation_published: {type: date, about: when it published that recommendation, optional: true, table: recommendation_published}
      urgent_proposal_submitted: {type: date, about: when a proposal marked urgent reached the TSOs, optional: true, table: urgent_proposal_submitted}
      urgent_proposal_copied: {type: date, about: when it reached the regulators, optional: true, table: urgent_proposal_copied}
      found_urgent: {type: date, about: when the regulators found a proposal urgent, optional: true, table: found_urgent}
      emergency_workshop: {type: date, about: when the emergency workshop was held, optional: true, table: emergency_workshop}
      modification_rejected: {type: date, about: when the regulators rejected a proposal, optional: true, table: modification_rejected}
      rejection_reasoned: {type: date, about: when they gave written reasons to the proposer and the Parties, optional: true, table: rejection_reasoned}
      modification_published: {type: date, about: when the TSOs published the regulators' decision, optional: true, table: modification_published}
      modification_directed_from: {type: date, about: the date from which the regulators directed that it apply, optional: true, table: modification_directed_from}
      dispute_served: {type: date, about: when a party served a Notice of Dispute on another, optional: true, table: dispute_served}
      regulators_told: {type: date, about: when the TSOs told the regulators of it, optional: true, table: regulators_told}
      referral_copied: {type: date, about: when the Referral Notice was copied to the TSOs or the regulators, optional: true, table: referral_copied}
      referral_forwarded: {type: date, about: when it was passed to the panel's chair, optional: true, table: referral_forwarded}
      referral_received: {type: date, about: when the other side received the Referral Notice, optional: true, table: referral_received}
      board_size_agreed: {type: date, about: when two parties agreed on the board's size, optional: true, table: board_size_agreed}
      members_nominated: {type: date, about: when the second of the two nominees to a board of three was named, optional: true, table: members_nominated}
      decision_received:
        type: date
        about: when the dissatisfied party received the board's decision
        table: decision_received
        if_missing: the log does not say when the decision was received
      previous_cap_review: {type: date, about: when the bid caps were last set or reviewed, optional: true, table: previous_cap_review}
      cap_reviewed: {type: date, about: when the bid caps were reviewed, optional: true, table: cap_reviewed}
      zonal_cap_decided: {type: date, about: when the SEM Committee decided on a cap for one jurisdiction, optional: true, table: zonal_cap_decided}
      zonal_cap_effective: {type: date, about: when that cap took effect, optional: true, table: zonal_cap_effective}
      previous_layered_assessment: {type: date, about: when the need for layered procurement was last assessed, optional: true, table: previous_layered_assessment}
      layered_assessed: {type: date, about: when the need for layered procurement was assessed, optional: true, table: layered_assessed}
      layered_contract_starts: {type: date, about: the first day of a layered contract, optional: true, table: layered_contract_starts}
      layered_contract_ends: {type: date, about: its last day, optional: true, table: layered_contract_ends}
      previous_rad_review: {type: date, about: when the previous review of RAD was reported, optional: true, table: previous_rad_review}
      rad_reviewed: {type: date, about: when a review of RAD was reported to the SEM Committee, optional: true, table: rad_reviewed}
      rad_extension_proposed: {type: date, about: when the TSOs recommended extending RAD, optional: true, table: rad_extension_proposed}
      rad_phase_out_planned: {type: date, about: when they gave their plan and timeline to phase it out, optional: true, table: rad_phase_out_planned}
      rad_extension_approved: {type: date, about: when the SEM Committee approved the extension, optional: true, table: rad_extension_approved}
      rad_extension_starts: {type: date, about: the first trading day of the extension, optional: true, table: rad_extension_starts}
      previous_rate_review: {type: date, about: when the charge rate was last set or reviewed, optional: true, table: previous_rate_review}
      rate_reviewed: {type: date, about: when the charge rate was reviewed, optional: true, table: rate_reviewed}
      tariff_year_starts: {type: date, about: the first day of the tariff year, optional: true, table: tariff_year_starts}
      charge_submitted: {type: date, about: when the TSOs submitted that year's rate to the regulators, optional: true, table: charge_submitted}
      mid_year_reviewed: {type: date, about: when that year's rate had its mid-year review, optional: true, table: mid_year_reviewed}
      first_assumptions_presented: {type: date, about: when the assumptions behind the first cost forecast were presented, optional: true, table: first_assumptions_presented}
      first_forecast_submitted: {type: date, about: when the first cost forecast was submitted, optional: true, table: first_forecast_submitted}

parameters:
  - name: accession_query_days
    title: Working Days for the TSOs to query an application to accede
    type: count
    at_least: 0
    values:
      - {value: 10, clause: SSC-4.2, status: draft}
  - name: accession_answer_days
    title: Working Days for the applicant to answer
    type: count
    at_least: 0
    values:
      - {value: 20, clause: SSC-4.2, status: draft}
  - name: deed_sending_days
    title: Working Days for the TSOs to send the Accession Deed
    type: count
    at_least: 0
    values:
      - {value: 10, clause: SSC-4.2, status: draft}
  - name: deed_return_days
    title: Working Days for the applicant to return the Deed
    type: count
    at_least: 0
    values:
      - {value: 20, clause: SSC-4.2, status: draft}
  - name: party_contact_days
    title: Working Days for the TSOs to contact a Party
    type: count
    at_least: 0
    values:
      - {value: 40, clause: SSC-4.3, status: draft}
  - name: party_answer_days
    title: Working Days for a Party to answer
    type: count
    at_least: 0
    values:
      - {value: 20, clause: SSC-4.3, status: draft}
  - name: party_confirmation_days
    title: Working Days for the TSOs to confirm a Party's registration
    type: count
    at_least: 0
    values:
      - {value: 50, clause: SSC-4.3, status: draft}
  - name: unit_contact_days
    title: Working Days for the TSOs to answer a unit's registration
    type: count
    at_least: 0
    values:
      - {value: 10, clause: SSC-4.4, status: draft}
  - name: qualification_days
    title: Calendar days for the TSOs to decide on a qualification
    type: count
    at_least: 0
    values:
      - {value: 90, clause: SSC-5.1.2, status: draft}
  - name: call_for_evidence_months
    title: Most months between calls for evidence
    type: count
    at_least: 0
    values:
      - {value: 12, clause: SSC-5.4, status: draft}
  - name: deregistration_notice_days
    title: Working Days' notice of deregistration
    type: count
    at_least: 0
    values:
      - {value: 40, clause: SSC-4.6, status: draft}
  - name: termination_notice_days
    title: Working Days' notice of voluntary termination
    type: count
    at_least: 0
    values:
      - {value: 90, clause: SSC-4.6, status: draft}
  - name: rate_publication_days
    title: Calendar days to publish an approved charge rate
    type: count
    at_least: 0
    values:
      - {value: 5, clause: SSC-10.2.1, status: draft}
  - name: panel_review_months
    title: Most months between reviews of the dispute panel
    type: count
    at_least: 0
    values:
      - {value: 12, clause: SSC-3.4.3, status: draft}
  - name: rad_term_months
    title: Months in a term of RAD
    type: count
    at_least: 0
    values:
      - {value: 24, clause: SSC-9.1, status: draft}

readings:
  - name: open_matters
    clause: SSC-4.2
    question: A log may end before a step that is owed has been taken.
    default: late_once_overdue
    choices:
      late_once_overdue: >
        A step that is not logged is late if the log shows anything done after its deadline. A date that may
        have been set ahead, such as the end of an extension, does not count.
    why: The log is then known to run past the deadline.
  - name: dissatisfaction_clock
    clause: [SSC-3.4.4, SSC-3.4.7]
    question: The time to object runs from receipt of a decision, yet the decision is said to be final a period after its date.
    default: from_receipt
    choices:
      from_receipt: It runs from receipt.
    why: The sentence that gives the right says so, and so does the table of steps.

rules:
  - id: accession.query-in-time
    clause: SSC-4.2
    status: draft
    title: The TSOs ask an applicant for anything more in time
    for_each: matter
    when: given(accession_applied) and given(accession_queried)
    require: accession_queried <= working_day(accession_applied, accession_query_days)
    otherwise: "in {matter}, the TSOs' query was due by {working_day(accession_applied, accession_query_days)}"
    published: accession_queried
    expected: working_day(accession_applied, accession_query_days)
    readings: working_day
    examples:
      - {given: {accession_applied: 2027-09-03, accession_queried: 2027-09-17}, holds: true}
      - {given: {accession_applied: 2027-09-03, accession_queried: 2027-09-18}, holds: false}

  - id: accession.answer-in-time
    clause: SSC-4.2
    status: draft
    title: An application lapses unless the applicant answers in time
    for_each: matter
    when: given(accession_queried) and given(accession_clarified)
    require: accession_clarified <= working_day(accession_queried, accession_answer_days) or (given(answer_extended_until) and accession_clarified <= answer_extended_until)
    otherwise: "in {matter}, the application had lapsed, as the answer was due by {working_day(accession_queried, accession_answer_days)}"
    published: accession_clarified
    expected: working_day(accession_queried, accession_answer_days)
    readings: working_day
    examples:
      - {given: {accession_queried: 2027-09-03, accession_clarified: 2027-10-01}, holds: true}
      - {given: {accession_queried: 2027-09-03, accession_clarified: 2027-10-02}, holds: false}
      - {given: {accession_queried: 2027-09-03, accession_clarified: 2027-10-02, answer_extended_until: 2027-10-02}, holds: true}

  - id: accession.deed-sent
    clause: SSC-4.2
    status: draft
    title: The TSOs send the Accession Deed in time
    for_each: matter
    when: given(accession_complete)
    require: (deed_sent if given(deed_sent) else log_ends) <= working_day(accession_complete, deed_sending_days)
    otherwise: "in {matter}, the Accession Deed was to be sent by {working_day(accession_complete, deed_sending_days)}"
    published: deed_sent
    expected: working_day(accession_complete, deed_sending_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {accession_complete: 2027-09-03, deed_sent: 2027-09-17}, holds: true}
      - {given: {accession_complete: 2027-09-03, deed_sent: 2027-09-18}, holds: false}
      - {given: {accession_complete: 2027-09-03, log_ends: 2027-09-18}, holds: false}

  - id: accession.deed-returned
    clause: SSC-4.2
    status: draft
    title: The applicant returns the Accession Deed in time
    for_each: matter
    when: given(deed_received) and given(deed_returned)
    require: deed_returned <= working_day(deed_received, deed_return_days) or (given(deed_extended_until) and deed_returned <= deed_extended_until)
    otherwise: "in {matter}, the Accession Deed was to be returned by {working_day(deed_received, deed_return_days)}"
    published: deed_returned
    expected: working_day(deed_received, deed_return_days)
    readings: working_day
    examples:
      - {given: {deed_received: 2027-09-03, deed_returned: 2027-10-01}, holds: true}
      - {given: {deed_received: 2027-09-03, deed_returned: 2027-10-02}, holds: false}
      - {given: {deed_received: 2027-09-03, deed_returned: 2027-10-02, deed_extended_until: 2027-10-02}, holds: true}

  - id: accession.deed-first
    clause: SSC-4.2
    status: draft
    title: Accession takes effect only after the Deed is back
    for_each: matter
    when: given(accession_effective)
    require: given(deed_returned) and deed_returned < accession_effective
    otherwise: "in {matter}, accession took effect before the Deed was back"
    published: accession_effective
    examples:
      - {given: {deed_returned: 2027-09-03, accession_effective: 2027-09-04}, holds: true}
      - {given: {deed_returned: 2027-09-03, accession_effective: 2027-09-03}, holds: false}

  - id: registration.party-contacted
    clause: SSC-4.3
    status: draft
    title: The TSOs contact a Party that applies to register in time
    for_each: matter
    when: given(party_applied)
    require: (party_contacted if given(party_contacted) else log_ends) <= working_day(party_applied, party_contact_days)
    otherwise: "in {matter}, the TSOs were to make contact by {working_day(party_applied, party_contact_days)}"
    published: party_contacted
    expected: working_day(party_applied, party_contact_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {party_applied: 2027-09-03, party_contacted: 2027-11-01}, holds: true}
      - {given: {party_applied: 2027-09-03, party_contacted: 2027-11-02}, holds: false}
      - {given: {party_applied: 2027-09-03, log_ends: 2027-11-02}, holds: false}

  - id: registration.party-answer
    clause: SSC-4.3
    status: draft
    title: A Party's application lapses unless it answers in time
    for_each: matter
    when: given(party_queried) and given(party_clarified)
    require: party_clarified <= working_day(party_queried, party_answer_days)
    otherwise: "in {matter}, the application had lapsed, as the answer was due by {working_day(party_queried, party_answer_days)}"
    published: party_clarified
    expected: working_day(party_queried, party_answer_days)
    readings: working_day
    examples:
      - {given: {party_queried: 2027-09-03, party_clarified: 2027-10-01}, holds: true}
      - {given: {party_queried: 2027-09-03, party_clarified: 2027-10-02}, holds: false}

  - id: registration.party-confirmed
    clause: SSC-4.3
    status: draft
    title: The TSOs confirm a complete application in time
    for_each: matter
    when: given(party_complete)
    require: (party_accepted if given(party_accepted) else log_ends) <= working_day(party_complete, party_confirmation_days)
    otherwise: "in {matter}, the registration was to be confirmed by {working_day(party_complete, party_confirmation_days)}"
    published: party_accepted
    expected: working_day(party_complete, party_confirmation_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {party_complete: 2027-09-03, party_accepted: 2027-11-15}, holds: true}
      - {given: {party_complete: 2027-09-03, party_accepted: 2027-11-16}, holds: false}
      - {given: {party_complete: 2027-09-03, log_ends: 2027-11-16}, holds: false}

  - id: registration.unit-contacted
    clause: SSC-4.4
    status: draft
    title: The TSOs answer a unit's registration in time
    for_each: matter
    when: given(unit_applied)
    require: (unit_contacted if given(unit_contacted) else log_ends) <= working_day(unit_applied, unit_contact_days)
    otherwise: "in {matter}, the TSOs were to make contact by {working_day(unit_applied, unit_contact_days)}"
    published: unit_contacted
    expected: working_day(unit_applied, unit_contact_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {unit_applied: 2027-09-03, unit_contacted: 2027-09-17}, holds: true}
      - {given: {unit_applied: 2027-09-03, unit_contacted: 2027-09-18}, holds: false}
      - {given: {unit_applied: 2027-09-03, log_ends: 2027-09-18}, holds: false}

  - id: qualification.decided
    clause: SSC-5.1.2
    status: draft
    title: The TSOs decide on a qualification in time
    for_each: matter
    when: given(qualification_applied)
    require: (qualification_decided if given(qualification_decided) else log_ends) <= qualification_applied + qualification_days
    otherwise: "in {matter}, the qualification was to be decided by {qualification_applied + qualification_days}"
    published: qualification_decided
    expected: qualification_applied + qualification_days
    readings: open_matters
    examples:
      - {given: {qualification_applied: 2027-09-03, qualification_decided: 2027-12-02}, holds: true}
      - {given: {qualification_applied: 2027-09-03, qualification_decided: 2027-12-03}, holds: false}
      - {given: {qualification_applied: 2027-09-03, log_ends: 2027-12-03}, holds: false}

  - id: qualification.call-for-evidence
    clause: SSC-5.4
    status: draft
    title: A call for evidence for the qualification trial is published every year
    for_each: matter
    when: given(previous_call)
    require: (call_for_evidence if given(call_for_evidence) else log_ends) <= months_after(previous_call, call_for_evidence_months)
    otherwise: "in {matter}, the next call for evidence was due by {months_after(previous_call, call_for_evidence_months)}"
    published: call_for_evidence
    expected: months_after(previous_call, call_for_evidence_months)
    readings: open_matters
    examples:
      - {given: {previous_call: 2027-09-03, call_for_evidence: 2028-09-03}, holds: true}
      - {given: {previous_call: 2027-09-03, call_for_evidence: 2028-09-04}, holds: false}
      - {given: {previous_call: 2027-09-03, log_ends: 2028-09-04}, holds: false}

  - id: deregistration.notice
    clause: SSC-4.6
    status: draft
    title: A unit is deregistered only after due notice
    for_each: matter
    when: given(deregistration_effective)
    require: given(deregistration_notified) and deregistration_effective >= working_day(deregistration_notified, deregistration_notice_days)
    otherwise: "in {matter}, it took effect on {deregistration_effective} with less than {deregistration_notice_days} Working Days' notice"
    published: deregistration_effective
    expected: working_day(deregistration_notified, deregistration_notice_days)
    readings: working_day
    examples:
      - {given: {deregistration_notified: 2027-09-03, deregistration_effective: 2027-11-01}, holds: true}
      - {given: {deregistration_notified: 2027-09-03, deregistration_effective: 2027-10-29}, holds: false}

  - id: termination.notice
    clause: SSC-4.6
    status: draft
    title: A Party leaves the Code only after due notice
    for_each: matter
    when: given(termination_effective)
    require: given(termination_notified) and termination_effective >= working_day(termination_notified, termination_notice_days)
    otherwise: "in {matter}, it took effect on {termination_effective} with less than {termination_notice_days} Working Days' notice"
    published: termination_effective
    expected: working_day(termination_notified, termination_notice_days)
    readings: working_day
    examples:
      - {given: {termination_notified: 2027-09-03, termination_effective: 2028-01-13}, holds: true}
      - {given: {termination_notified: 2027-09-03, termination_effective: 2028-01-12}, holds: false}

  - id: suspension.after-default
    clause: SSC-4.6
    status: draft
    title: A Suspension Order follows a Default Notice
    for_each: matter
    when: given(suspension_ordered)
    require: given(default_noticed) and default_noticed <= suspension_ordered
    otherwise: "in {matter}, a Suspension Order was issued with no Default Notice before it"
    published: suspension_ordered
    examples:
      - {given: {default_noticed: 2027-09-03, suspension_ordered: 2027-09-03}, holds: true}
      - {given: {default_noticed: 2027-09-03, suspension_ordered: 2027-09-02}, holds: false}

  - id: termination.approved
    clause: SSC-4.6
    status: draft
    title: A Termination Order needs the regulators' approval first
    for_each: matter
    when: given(termination_ordered)
    require: given(termination_approved) and termination_approved <= termination_ordered
    otherwise: "in {matter}, a Termination Order was issued with no approval before it"
    published: termination_ordered
    examples:
      - {given: {termination_approved: 2027-09-03, termination_ordered: 2027-09-03}, holds: true}
      - {given: {termination_approved: 2027-09-03, termination_ordered: 2027-09-02}, holds: false}

  - id: modification.not-retrospective
    clause: [SSC-3.3.6, SSC-3.3.9]
    status: draft
    title: A modification takes effect no earlier than its approval
    for_each: matter
    when: given(modification_effective)
    require: given(modification_approved) and modification_approved <= modification_effective
    otherwise: "in {matter}, the modification took effect before it was approved"
    published: modification_effective
    examples:
      - {given: {modification_approved: 2027-09-03, modification_effective: 2027-09-03}, holds: true}
      - {given: {modification_approved: 2027-09-03, modification_effective: 2027-09-02}, holds: false}

  - id: charge.rate-published
    clause: SSC-10.2.1
    status: draft
    title: An approved charge rate is published in time
    for_each: matter
    when: given(charge_rate_approved)
    require: (charge_rate_published if given(charge_rate_published) else log_ends) <= charge_rate_approved + rate_publication_days
    otherwise: "in {matter}, the rate was to be published by {charge_rate_approved + rate_publication_days}"
    published: charge_rate_published
    expected: charge_rate_approved + rate_publication_days
    readings: open_matters
    examples:
      - {given: {charge_rate_approved: 2027-09-03, charge_rate_published: 2027-09-08}, holds: true}
      - {given: {charge_rate_approved: 2027-09-03, charge_rate_published: 2027-09-09}, holds: false}
      - {given: {charge_rate_approved: 2027-09-03, log_ends: 2027-09-09}, holds: false}

  - id: panel.reviewed
    clause: SSC-3.4.3
    status: draft
    title: The dispute panel's membership is reviewed every year
    for_each: matter
    when: given(previous_panel_review)
    require: (panel_reviewed if given(panel_reviewed) else log_ends) <= months_after(previous_panel_review, panel_review_months)
    otherwise: "in {matter}, the next review of the panel was due by {months_after(previous_panel_review, panel_review_months)}"
    published: panel_reviewed
    expected: months_after(previous_panel_review, panel_review_months)
    readings: open_matters
    examples:
      - {given: {previous_panel_review: 2027-09-03, panel_reviewed: 2028-09-03}, holds: true}
      - {given: {previous_panel_review: 2027-09-03, panel_reviewed: 2028-09-04}, holds: false}
      - {given: {previous_panel_review: 2027-09-03, log_ends: 2028-09-04}, holds: false}

  - id: rad.term
    clause: [SSC-9.1, SSC-9.6.2]
    status: draft
    title: RAD runs for no longer than its term, unless a new one is approved
    for_each: matter
    when: given(rad_term_started) and given(rad_last_day)
    require: rad_last_day < months_after(rad_term_started, rad_term_months)
    otherwise: "in {matter}, the term's last trading day was {months_after(rad_term_started, rad_term_months) - 1}"
    published: rad_last_day
    expected: months_after(rad_term_started, rad_term_months) - 1
    examples:
      - {given: {rad_term_started: 2027-09-03, rad_last_day: 2029-09-02}, holds: true}
      - {given: {rad_term_started: 2027-09-03, rad_last_day: 2029-09-03}, holds: false}

  - id: dispute.notice-received
    clause: SSC-3.4.7
    status: draft
    title: The first steps of any dispute run from when the TSOs received its notice
    for_each: matter
    define:
      notice_received: dispute_received if given(dispute_received) else pricing_dispute_received
    examples:
      - {given: {pricing_dispute_received: 2027-09-03}, gives: {notice_received: 2027-09-03}}

  - id: dispute.parties-told
    clause: SSC-3.4.7
    status: draft
    title: The TSOs tell the parties affected of a dispute in time
    for_each: matter
    when: given(dispute_received) or given(pricing_dispute_received)
    require: (dispute_notified if given(dispute_notified) else log_ends) <= working_day(notice_received, dispute_notification_days)
    otherwise: "in {matter}, the parties affected were to be told by {working_day(notice_received, dispute_notification_days)}"
    published: dispute_notified
    expected: working_day(notice_received, dispute_notification_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {dispute_received: 2027-09-03, dispute_notified: 2027-09-10}, holds: true}
      - {given: {dispute_received: 2027-09-03, dispute_notified: 2027-09-11}, holds: false}
      - {given: {dispute_received: 2027-09-03, log_ends: 2027-09-11}, holds: false}

  - id: dispute.assessed
    clause: SSC-3.4.3.2
    status: draft
    title: The TSOs assess a pricing dispute's materiality in time
    for_each: matter
    when: given(pricing_dispute_received)
    require: (materiality_assessed if given(materiality_assessed) else log_ends) <= working_day(pricing_dispute_received, assessment_days)
    otherwise: "in {matter}, materiality was to be assessed by {working_day(pricing_dispute_received, assessment_days)}"
    published: materiality_assessed
    expected: working_day(pricing_dispute_received, assessment_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {pricing_dispute_received: 2027-09-03, materiality_assessed: 2027-09-10}, holds: true}
      - {given: {pricing_dispute_received: 2027-09-03, materiality_assessed: 2027-09-11}, holds: false}
      - {given: {pricing_dispute_received: 2027-09-03, log_ends: 2027-09-11}, holds: false}

  - id: dispute.first-meeting
    clause: SSC-3.4.7
    status: draft
    title: The parties to a dispute first meet in time
    for_each: matter
    when: (given(dispute_received) or given(pricing_dispute_received)) and given(first_meeting)
    require: first_meeting <= working_day(notice_received, first_meeting_days) or (given(meeting_extended_until) and first_meeting <= meeting_extended_until)
    otherwise: "in {matter}, the parties were to meet by {working_day(notice_received, first_meeting_days)}"
    published: first_meeting
    expected: working_day(notice_received, first_meeting_days)
    readings: working_day
    examples:
      - {given: {dispute_received: 2027-09-03, first_meeting: 2027-09-17}, holds: true}
      - {given: {dispute_received: 2027-09-03, first_meeting: 2027-09-18}, holds: false}
      - {given: {dispute_received: 2027-09-03, first_meeting: 2027-09-18, meeting_extended_until: 2027-09-18}, holds: true}

  - id: dispute.referred
    clause: SSC-3.4.3.1
    status: draft
    title: A dispute that is not referred in time is withdrawn
    for_each: matter
    when: given(first_meeting) and given(referred)
    require: referred <= working_day(first_meeting, negotiation_days + referral_days) or (given(referral_extended_until) and referred <= referral_extended_until)
    otherwise: "in {matter}, the dispute stood withdrawn, as it was to be referred by {working_day(first_meeting, negotiation_days + referral_days)}"
    published: referred
    expected: working_day(first_meeting, negotiation_days + referral_days)
    readings: working_day
    examples:
      - {given: {first_meeting: 2027-09-03, referred: 2027-10-15}, holds: true}
      - {given: {first_meeting: 2027-09-03, referred: 2027-10-16}, holds: false}
      - {given: {first_meeting: 2027-09-03, referred: 2027-10-16, referral_extended_until: 2027-10-16}, holds: true}

  - id: dispute.decided
    clause: SSC-3.4.4
    status: draft
    title: A board for two parties decides in time
    for_each: matter
    when: given(board_appointed)
    require: (decided if given(decided) else log_ends) <= working_day(board_appointed, decision_days) or (given(decision_extended_until) and (decided if given(decided) else log_ends) <= decision_extended_until)
    otherwise: "in {matter}, the board was to decide by {working_day(board_appointed, decision_days)}"
    published: decided
    expected: working_day(board_appointed, decision_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {board_appointed: 2027-09-03, decided: 2027-10-15}, holds: true}
      - {given: {board_appointed: 2027-09-03, decided: 2027-10-16}, holds: false}
      - {given: {board_appointed: 2027-09-03, log_ends: 2027-10-16}, holds: false}
      - {given: {board_appointed: 2027-09-03, decided: 2027-10-16, decision_extended_until: 2027-10-16}, holds: true}

  - id: dispute.decided-for-many
    clause: SSC-3.4.4
    status: draft
    title: A board for more than two parties decides in time
    for_each: matter
    when: given(large_board_appointed)
    require: (decided if given(decided) else log_ends) <= working_day(large_board_appointed, large_decision_days) or (given(decision_extended_until) and (decided if given(decided) else log_ends) <= decision_extended_until)
    otherwise: "in {matter}, the board was to decide by {working_day(large_board_appointed, large_decision_days)}"
    published: decided
    expected: working_day(large_board_appointed, large_decision_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {large_board_appointed: 2027-09-03, decided: 2027-11-01}, holds: true}
      - {given: {large_board_appointed: 2027-09-03, decided: 2027-11-02}, holds: false}
      - {given: {large_board_appointed: 2027-09-03, log_ends: 2027-11-02}, holds: false}
      - {given: {large_board_appointed: 2027-09-03, decided: 2027-11-02, decision_extended_until: 2027-11-02}, holds: true}

  - id: dispute.dissatisfaction
    clause: SSC-3.4.4
    status: draft
    title: A Notice of Dissatisfaction is given in time, counted from receipt of the decision
    for_each: matter
    when: given(decided) and given(dissatisfaction_notified)
    # No decision is received before it is given, so a prompt notice needs no date of receipt.
    require: >
      dissatisfaction_notified <= working_day(decided, dissatisfaction_days)
      or dissatisfaction_notified <= working_day(decision_received, dissatisfaction_days)
    otherwise: "in {matter}, the decision had become final, as notice was due by {working_day(decision_received, dissatisfaction_days)}"
    published: dissatisfaction_notified
    expected: working_day(decision_received, dissatisfaction_days)
    readings: [working_day, dissatisfaction_clock]
    examples:
      - {given: {decided: 2027-09-03, dissatisfaction_notified: 2027-09-24}, holds: true}
      - {given: {decided: 2027-09-03, dissatisfaction_notified: 2027-09-25}, holds: unchecked}
      - {given: {decided: 2027-09-03, decision_received: 2027-09-06, dissatisfaction_notified: 2027-09-27}, holds: true}
      - {given: {decided: 2027-09-03, decision_received: 2027-09-06, dissatisfaction_notified: 2027-09-28}, holds: false}

  - id: dispute.court
    clause: [SSC-3.4.6, SSC-3.4.4]
    status: draft
    title: Court proceedings on the merits follow a Notice of Dissatisfaction
    for_each: matter
    when: given(court_started)
    require: given(dissatisfaction_notified) and dissatisfaction_notified <= court_started
    otherwise: "in {matter}, court proceedings began with no Notice of Dissatisfaction before them"
    published: court_started
    examples:
      - {given: {dissatisfaction_notified: 2027-09-03, court_started: 2027-09-03}, holds: true}
      - {given: {dissatisfaction_notified: 2027-09-03, court_started: 2027-09-02}, holds: false}
