# The Code's deadlines, checked against the dated log. The examples start on Friday 3 September 2027.
#
# A step that is owed is tested as `(step if given(step) else log_ends) <= due or (may_be_unlogged and step <= due)`.
# That holds while the step is not yet due, and has no value once it is overdue and not logged.

stage: procedure

parameters:
  - name: accession_query_days
    title: Working Days for the TSOs to query an application to accede
    type: count
    at_least: 0
    values: [{value: 10, clause: SSC-4.2, status: draft}]
  - name: accession_answer_days
    title: Working Days for the applicant to answer
    type: count
    at_least: 0
    values: [{value: 20, clause: SSC-4.2, status: draft}]
  - name: deed_sending_days
    title: Working Days for the TSOs to send the Accession Deed
    type: count
    at_least: 0
    values: [{value: 10, clause: SSC-4.2, status: draft}]
  - name: deed_return_days
    title: Working Days for the applicant to return the Deed
    type: count
    at_least: 0
    values: [{value: 20, clause: SSC-4.2, status: draft}]
  - name: party_contact_days
    title: Working Days for the TSOs to contact a Party
    type: count
    at_least: 0
    values: [{value: 40, clause: SSC-4.3, status: draft}]
  - name: party_answer_days
    title: Working Days for a Party to answer
    type: count
    at_least: 0
    values: [{value: 20, clause: SSC-4.3, status: draft}]
  - name: party_confirmation_days
    title: Working Days for the TSOs to confirm a Party's registration
    type: count
    at_least: 0
    values: [{value: 50, clause: SSC-4.3, status: draft}]
  - name: unit_contact_days
    title: Working Days for the TSOs to answer a unit's registration
    type: count
    at_least: 0
    values: [{value: 10, clause: SSC-4.4, status: draft}]
  - name: qualification_days
    title: Calendar days for the TSOs to decide on a qualification
    type: count
    at_least: 0
    values: [{value: 90, clause: SSC-5.1.2, status: draft}]
  - name: call_for_evidence_months
    title: Most months between calls for evidence
    type: count
    at_least: 0
    values: [{value: 12, clause: SSC-5.4, status: draft}]
  - name: deregistration_notice_days
    title: Working Days' notice of deregistration
    type: count
    at_least: 0
    values: [{value: 40, clause: SSC-4.6, status: draft}]
  - name: termination_notice_days
    title: Working Days' notice of voluntary termination
    type: count
    at_least: 0
    values: [{value: 90, clause: SSC-4.6, status: draft}]
  - name: rate_publication_days
    title: Calendar days to publish an approved charge rate
    type: count
    at_least: 0
    values: [{value: 5, clause: SSC-10.2.1, status: draft}]
  - name: panel_review_months
    title: Most months between reviews of the dispute panel
    type: count
    at_least: 0
    values: [{value: 12, clause: SSC-3.4.3, status: draft}]

readings:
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
    when: >
      given(accession_applied) and (given(accession_queried) or (given(accession_complete) and accession_complete >
      working_day(accession_applied, accession_query_days)))
    require: accession_queried <= working_day(accession_applied, accession_query_days)
    otherwise: "in {matter}, the TSOs' query was due by {working_day(accession_applied, accession_query_days)}"
    published: accession_queried
    expected: working_day(accession_applied, accession_query_days)
    readings: working_day
    examples:
      - {given: {accession_applied: 2027-09-03, accession_queried: 2027-09-17}, holds: true}
      - {given: {accession_applied: 2027-09-03, accession_queried: 2027-09-18}, holds: false}
      - {given: {accession_applied: 2027-09-03, accession_complete: 2027-09-20}, holds: unchecked}

  - id: accession.extra-time
    clause: SSC-4.2
    status: draft
    title: An applicant's time to answer, or to return the Deed, runs to the end of any extension
    for_each: matter
    define:
      accession_answer_due: >
        max(working_day(accession_queried, accession_answer_days),
        answer_extended_until if given(answer_extended_until) else accession_queried)
      deed_return_due: >
        max(working_day(deed_received, deed_return_days), deed_extended_until if given(deed_extended_until) else deed_received)
      deed_shown: given(deed_sent) or given(deed_received) or given(deed_returned)
    meaning:
      accession_answer_due: The last day for the applicant's answer
      deed_return_due: The last day to return the Deed
      deed_shown: The log shows that there was an Accession Deed
    readings: working_day
    examples:
      - {given: {accession_queried: 2027-09-03}, gives: {accession_answer_due: 2027-10-01, deed_shown: false}}
      - {given: {deed_received: 2027-09-03, deed_extended_until: 2027-10-02}, gives: {deed_return_due: 2027-10-02}}

  - id: accession.answer-in-time
    clause: SSC-4.2
    status: draft
    title: An application lapses unless the applicant answers in time
    for_each: matter
    when: given(accession_queried) and (given(accession_clarified) or given(accession_complete) or deed_shown) and not accession_lapsed
    require: >
      accession_clarified <= accession_answer_due or (not given(accession_clarified) and accession_complete <=
      accession_answer_due)
    otherwise: "in {matter}, the application had lapsed, as the answer was due by {accession_answer_due}"
    published: accession_clarified
    expected: accession_answer_due
    readings: working_day
    examples:
      - {given: {accession_queried: 2027-09-03, accession_clarified: 2027-10-01}, holds: true}
      - {given: {accession_queried: 2027-09-03, accession_clarified: 2027-10-02, deed_sent: 2027-10-04}, holds: false}
      - {given: {accession_queried: 2027-09-03, accession_clarified: 2027-10-02, answer_extended_until: 2027-10-02}, holds: true}
      - {given: {accession_queried: 2027-09-03, accession_complete: 2027-10-02}, holds: unchecked}

  - id: accession.deed-sent
    clause: SSC-4.2
    status: draft
    title: The TSOs send the Accession Deed in time
    for_each: matter
    when: >
      given(accession_complete) or (given(accession_clarified) and not accession_lapsed) or deed_shown or
      (given(accession_applied) and not given(accession_queried))
    require: >
      (deed_sent if given(deed_sent) else log_ends) <= working_day(accession_complete, deed_sending_days) or
      (may_be_unlogged and deed_sent <= working_day(accession_complete, deed_sending_days)) or (not
      given(accession_complete) and (deed_sent if given(deed_sent) else log_ends) <= working_day(accession_clarified if
      given(accession_clarified) else accession_applied, deed_sending_days))
    otherwise: "in {matter}, the Accession Deed was to be sent by {working_day(accession_complete, deed_sending_days)}"
    published: deed_sent
    expected: working_day(accession_complete, deed_sending_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {accession_complete: 2027-09-03, deed_sent: 2027-09-17}, holds: true}
      - {given: {accession_complete: 2027-09-03, deed_sent: 2027-09-18}, holds: false}
      - {given: {accession_complete: 2027-09-03, log_ends: 2027-09-18}, holds: unchecked}
      - {given: {accession_applied: 2027-09-03, deed_sent: 2027-09-17}, holds: true}
      - {given: {accession_applied: 2027-09-03, deed_sent: 2027-09-18}, holds: unchecked}

  - id: accession.deed-returned
    clause: SSC-4.2
    status: draft
    title: The applicant returns the Accession Deed in time
    for_each: matter
    when: deed_shown
    require: >
      (deed_returned if given(deed_returned) else log_ends) <= deed_return_due or (may_be_unlogged and deed_returned <=
      deed_return_due) or (not given(deed_received) and (deed_returned if given(deed_returned) else log_ends) <=
      max(working_day(deed_sent, deed_return_days), deed_extended_until if given(deed_extended_until) else deed_sent))
    otherwise: "in {matter}, the Accession Deed was to be returned by {deed_return_due}"
    published: deed_returned
    expected: deed_return_due
    readings: [working_day, open_matters]
    examples:
      - {given: {deed_received: 2027-09-03, deed_returned: 2027-10-01}, holds: true}
      - {given: {deed_received: 2027-09-03, deed_returned: 2027-10-02}, holds: false}
      - {given: {deed_received: 2027-09-03, deed_returned: 2027-10-02, deed_extended_until: 2027-10-02}, holds: true}
      - {given: {deed_sent: 2027-09-03, deed_returned: 2027-10-02}, holds: unchecked}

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
    require: >
      (party_contacted if given(party_contacted) else log_ends) <= working_day(party_applied, party_contact_days) or
      (may_be_unlogged and party_contacted <= working_day(party_applied, party_contact_days))
    otherwise: "in {matter}, the TSOs were to make contact by {working_day(party_applied, party_contact_days)}"
    published: party_contacted
    expected: working_day(party_applied, party_contact_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {party_applied: 2027-09-03, party_contacted: 2027-11-01}, holds: true}
      - {given: {party_applied: 2027-09-03, party_contacted: 2027-11-02}, holds: false}
      - {given: {party_applied: 2027-09-03, log_ends: 2027-11-02}, holds: unchecked}

  - id: registration.party-answer
    clause: SSC-4.3
    status: draft
    title: A Party's application lapses unless it answers in time
    for_each: matter
    when: (given(party_clarified) and not party_lapsed) or (given(party_queried) and (given(party_complete) or given(party_accepted)))
    require: >
      party_clarified <= working_day(party_queried, party_answer_days)
      or (not given(party_clarified) and party_complete <= working_day(party_queried, party_answer_days))
      or (not given(party_queried) and given(party_contacted) and party_contacted <= party_clarified <= working_day(party_contacted, party_answer_days))
    otherwise: "in {matter}, the application had lapsed, as the answer was due by {working_day(party_queried, party_answer_days)}"
    published: party_clarified
    expected: working_day(party_queried, party_answer_days)
    readings: working_day
    examples:
      - {given: {party_queried: 2027-09-03, party_clarified: 2027-10-01}, holds: true}
      - {given: {party_queried: 2027-09-03, party_clarified: 2027-10-02, party_accepted: 2027-10-04}, holds: false}
      - {given: {party_queried: 2027-09-03, party_complete: 2027-10-02}, holds: unchecked}

  - id: registration.party-confirmed
    clause: SSC-4.3
    status: draft
    title: The TSOs confirm a complete application in time
    for_each: matter
    when: >
      given(party_complete) or (given(party_clarified) and not party_lapsed) or given(party_accepted) or
      (given(party_applied) and not given(party_queried))
    require: >
      (party_accepted if given(party_accepted) else log_ends) <= working_day(party_complete, party_confirmation_days) or
      (may_be_unlogged and party_accepted <= working_day(party_complete, party_confirmation_days)) or (not
      given(party_complete) and (party_accepted if given(party_accepted) else log_ends) <= working_day(party_clarified
      if given(party_clarified) else party_applied, party_confirmation_days))
    otherwise: "in {matter}, the registration was to be confirmed by {working_day(party_complete, party_confirmation_days)}"
    published: party_accepted
    expected: working_day(party_complete, party_confirmation_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {party_complete: 2027-09-03, party_accepted: 2027-11-15}, holds: true}
      - {given: {party_complete: 2027-09-03, party_accepted: 2027-11-16}, holds: false}
      - {given: {party_complete: 2027-09-03, log_ends: 2027-11-16}, holds: unchecked}
      - {given: {party_applied: 2027-09-03, party_accepted: 2027-11-16}, holds: unchecked}

  - id: registration.unit-contacted
    clause: SSC-4.4
    status: draft
    title: The TSOs answer a unit's registration in time
    for_each: matter
    when: given(unit_applied)
    require: >
      (unit_contacted if given(unit_contacted) else log_ends) <= working_day(unit_applied, unit_contact_days) or
      (may_be_unlogged and unit_contacted <= working_day(unit_applied, unit_contact_days))
    otherwise: "in {matter}, the TSOs were to make contact by {working_day(unit_applied, unit_contact_days)}"
    published: unit_contacted
    expected: working_day(unit_applied, unit_contact_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {unit_applied: 2027-09-03, unit_contacted: 2027-09-17}, holds: true}
      - {given: {unit_applied: 2027-09-03, unit_contacted: 2027-09-18}, holds: false}
      - {given: {unit_applied: 2027-09-03, log_ends: 2027-09-18}, holds: unchecked}

  - id: qualification.decided
    clause: SSC-5.1.2
    status: draft
    title: The TSOs decide on a qualification in time
    for_each: matter
    when: given(qualification_applied)
    require: >
      (qualification_decided if given(qualification_decided) else log_ends) <= qualification_applied +
      qualification_days or (may_be_unlogged and qualification_decided <= qualification_applied + qualification_days)
    otherwise: "in {matter}, the qualification was to be decided by {qualification_applied + qualification_days}"
    published: qualification_decided
    expected: qualification_applied + qualification_days
    readings: open_matters
    examples:
      - {given: {qualification_applied: 2027-09-03, qualification_decided: 2027-12-02}, holds: true}
      - {given: {qualification_applied: 2027-09-03, qualification_decided: 2027-12-03}, holds: false}
      - {given: {qualification_applied: 2027-09-03, log_ends: 2027-12-03}, holds: unchecked}
      - {given: {qualification_applied: 2027-09-03, log_ends: 2027-12-02}, holds: true}
      - {given: {qualification_applied: 2027-09-03, log_ends: 2027-12-03}, set: {open_matters: late_once_overdue}, holds: false}

  - id: qualification.call-for-evidence
    clause: SSC-5.4
    status: draft
    title: A call for evidence for the qualification trial is published every year
    for_each: matter
    when: given(previous_call)
    require: >
      (call_for_evidence if given(call_for_evidence) else log_ends) <= months_after(previous_call,
      call_for_evidence_months) or (may_be_unlogged and call_for_evidence <= months_after(previous_call,
      call_for_evidence_months))
    otherwise: "in {matter}, the next call for evidence was due by {months_after(previous_call, call_for_evidence_months)}"
    published: call_for_evidence
    expected: months_after(previous_call, call_for_evidence_months)
    readings: open_matters
    examples:
      - {given: {previous_call: 2027-09-03, call_for_evidence: 2028-09-03}, holds: true}
      - {given: {previous_call: 2027-09-03, call_for_evidence: 2028-09-04}, holds: false}
      - {given: {previous_call: 2027-09-03, log_ends: 2028-09-04}, holds: unchecked}

  - id: deregistration.notice
    clause: SSC-4.6
    status: draft
    title: A unit is deregistered only after due notice, unless its Party is terminated by order
    for_each: matter
    when: >
      given(deregistration_effective) and not (given(termination_ordered) and termination_ordered <=
      deregistration_effective)
    require: given(deregistration_notified) and deregistration_effective >= working_day(deregistration_notified, deregistration_notice_days)
    otherwise: "in {matter}, it took effect on {deregistration_effective} with less than {deregistration_notice_days} Working Days' notice"
    published: deregistration_effective
    expected: working_day(deregistration_notified, deregistration_notice_days)
    readings: working_day
    examples:
      - {given: {deregistration_notified: 2027-09-03, deregistration_effective: 2027-11-01}, holds: true}
      - {given: {deregistration_notified: 2027-09-03, deregistration_effective: 2027-10-29}, holds: false}
      - {given: {termination_ordered: 2027-09-03, deregistration_effective: 2027-09-03}, holds: true}

  - id: termination.notice
    clause: SSC-4.6
    status: draft
    title: A Party leaves the Code of its own accord only after due notice
    for_each: matter
    when: given(termination_effective) and not given(termination_ordered)
    require: given(termination_notified) and termination_effective >= working_day(termination_notified, termination_notice_days)
    otherwise: "in {matter}, it took effect on {termination_effective} with less than {termination_notice_days} Working Days' notice"
    published: termination_effective
    expected: working_day(termination_notified, termination_notice_days)
    readings: working_day
    examples:
      - {given: {termination_notified: 2027-09-03, termination_effective: 2028-01-13}, holds: true}
      - {given: {termination_notified: 2027-09-03, termination_effective: 2028-01-12}, holds: false}
      - {given: {termination_ordered: 2027-09-03, termination_effective: 2027-09-03}, holds: true}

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
    require: >
      (charge_rate_published if given(charge_rate_published) else log_ends) <= charge_rate_approved +
      rate_publication_days or (may_be_unlogged and charge_rate_published <= charge_rate_approved +
      rate_publication_days)
    otherwise: "in {matter}, the rate was to be published by {charge_rate_approved + rate_publication_days}"
    published: charge_rate_published
    expected: charge_rate_approved + rate_publication_days
    readings: open_matters
    examples:
      - {given: {charge_rate_approved: 2027-09-03, charge_rate_published: 2027-09-08}, holds: true}
      - {given: {charge_rate_approved: 2027-09-03, charge_rate_published: 2027-09-09}, holds: false}
      - {given: {charge_rate_approved: 2027-09-03, log_ends: 2027-09-09}, holds: unchecked}

  - id: panel.reviewed
    clause: SSC-3.4.3
    status: draft
    title: The dispute panel's membership is reviewed every year
    for_each: matter
    when: given(previous_panel_review)
    require: >
      (panel_reviewed if given(panel_reviewed) else log_ends) <= months_after(previous_panel_review,
      panel_review_months) or (may_be_unlogged and panel_reviewed <= months_after(previous_panel_review,
      panel_review_months))
    otherwise: "in {matter}, the next review of the panel was due by {months_after(previous_panel_review, panel_review_months)}"
    published: panel_reviewed
    expected: months_after(previous_panel_review, panel_review_months)
    readings: open_matters
    examples:
      - {given: {previous_panel_review: 2027-09-03, panel_reviewed: 2028-09-03}, holds: true}
      - {given: {previous_panel_review: 2027-09-03, panel_reviewed: 2028-09-04}, holds: false}
      - {given: {previous_panel_review: 2027-09-03, log_ends: 2028-09-04}, holds: unchecked}

  - id: dispute.notice-received
    clause: SSC-3.4.7
    status: draft
    title: The first steps of any dispute run from when the TSOs received its notice
    for_each: matter
    define:
      notice_received: dispute_received if given(dispute_received) else pricing_dispute_received
      open_until: dispute_ended if given(dispute_ended) else dispute_served if query_dispute_lapsed else log_ends
      meeting_due: >
        max(working_day(notice_received, first_meeting_days),
        meeting_extended_until if given(meeting_extended_until) else notice_received)
    meaning:
      open_until: The last day on which the dispute is known to have been open
      meeting_due: The last day for the parties' first meeting
    readings: working_day
    examples:
      - {given: {pricing_dispute_received: 2027-09-03}, gives: {notice_received: 2027-09-03, meeting_due: 2027-09-17}}

  - id: dispute.answer-disputed
    clause: SSC-3.4.2
    status: draft
    title: The answer to a Settlement Query is disputed in time
    for_each: matter
    when: given(settlement_query_answered) and (given(dispute_served) or given(dispute_received)) and not query_dispute_lapsed
    # A notice is served no later than the TSOs receive it, so a prompt one needs no date of service.
    require: >
      dispute_served <= working_day(settlement_query_answered, settlement_dispute_days)
      or (not given(dispute_served) and dispute_received <= working_day(settlement_query_answered, settlement_dispute_days))
    otherwise: "in {matter}, the Notice of Dispute was due by {working_day(settlement_query_answered, settlement_dispute_days)}"
    published: dispute_served
    expected: working_day(settlement_query_answered, settlement_dispute_days)
    readings: working_day
    examples:
      - {given: {settlement_query_answered: 2027-09-03, dispute_received: 2027-09-10}, holds: true}
      - {given: {settlement_query_answered: 2027-09-03, dispute_served: 2027-09-13, first_meeting: 2027-09-20}, holds: false}
      - {given: {settlement_query_answered: 2027-09-03, dispute_received: 2027-09-13}, holds: unchecked}

  - id: dispute.parties-told
    clause: SSC-3.4.7
    status: draft
    title: The TSOs tell the parties affected of a dispute in time
    for_each: matter
    when: >
      given(dispute_received) or given(pricing_dispute_received) or (given(dispute_served) and not query_dispute_lapsed
      and log_ends > working_day(dispute_served, dispute_notification_days))
    require: >
      (dispute_notified if given(dispute_notified) else log_ends) <= working_day(notice_received,
      dispute_notification_days) or (may_be_unlogged and dispute_notified <= working_day(notice_received,
      dispute_notification_days))
    otherwise: "in {matter}, the parties affected were to be told by {working_day(notice_received, dispute_notification_days)}"
    published: dispute_notified
    expected: working_day(notice_received, dispute_notification_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {dispute_received: 2027-09-03, dispute_notified: 2027-09-10}, holds: true}
      - {given: {dispute_received: 2027-09-03, dispute_notified: 2027-09-11}, holds: false}
      - {given: {dispute_received: 2027-09-03, log_ends: 2027-09-11}, holds: unchecked}
      - {given: {dispute_served: 2027-09-03, log_ends: 2027-09-11}, holds: unchecked}

  - id: dispute.assessed
    clause: SSC-3.4.3.2
    status: draft
    title: The TSOs assess a pricing dispute's materiality in time
    for_each: matter
    when: given(pricing_dispute_received)
    require: >
      (materiality_assessed if given(materiality_assessed) else log_ends) <= working_day(pricing_dispute_received,
      assessment_days) or (may_be_unlogged and materiality_assessed <= working_day(pricing_dispute_received,
      assessment_days))
    otherwise: "in {matter}, materiality was to be assessed by {working_day(pricing_dispute_received, assessment_days)}"
    published: materiality_assessed
    expected: working_day(pricing_dispute_received, assessment_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {pricing_dispute_received: 2027-09-03, materiality_assessed: 2027-09-10}, holds: true}
      - {given: {pricing_dispute_received: 2027-09-03, materiality_assessed: 2027-09-11}, holds: false}
      - {given: {pricing_dispute_received: 2027-09-03, log_ends: 2027-09-11}, holds: unchecked}

  - id: dispute.first-meeting
    clause: SSC-3.4.7
    status: draft
    title: The parties to a dispute first meet in time
    for_each: matter
    when: given(dispute_received) or given(pricing_dispute_received)
    require: >
      (first_meeting if given(first_meeting) else open_until) <= meeting_due or (may_be_unlogged and first_meeting <=
      meeting_due)
    otherwise: "in {matter}, the parties were to meet by {meeting_due}"
    published: first_meeting
    expected: meeting_due
    readings: [working_day, open_matters]
    examples:
      - {given: {dispute_received: 2027-09-03, first_meeting: 2027-09-17}, holds: true}
      - {given: {dispute_received: 2027-09-03, first_meeting: 2027-09-18}, holds: false}
      - {given: {dispute_received: 2027-09-03, first_meeting: 2027-09-18, meeting_extended_until: 2027-09-18}, holds: true}
      - {given: {dispute_received: 2027-09-03, log_ends: 2027-09-18}, holds: unchecked}
      - {given: {dispute_received: 2027-09-03, dispute_ended: 2027-09-17, log_ends: 2027-09-18}, holds: true}

  - id: dispute.referred
    clause: SSC-3.4.3.1
    status: draft
    title: A dispute that is not referred in time is withdrawn
    for_each: matter
    when: given(first_meeting) and given(referred) and not dispute_lapsed
    require: referred <= working_day(first_meeting, negotiation_days + referral_days) or (given(referral_extended_until) and referred <= referral_extended_until)
    otherwise: "in {matter}, the dispute stood withdrawn, as it was to be referred by {working_day(first_meeting, negotiation_days + referral_days)}"
    published: referred
    expected: working_day(first_meeting, negotiation_days + referral_days)
    readings: working_day
    examples:
      - {given: {first_meeting: 2027-09-03, referred: 2027-10-15}, holds: true}
      - {given: {first_meeting: 2027-09-03, referred: 2027-10-16, board_appointed: 2027-10-18}, holds: false}
      - {given: {first_meeting: 2027-09-03, referred: 2027-10-16, referral_extended_until: 2027-10-16}, holds: true}

  - id: dispute.decided
    clause: SSC-3.4.4
    status: draft
    title: A board for two parties decides in time
    for_each: matter
    when: given(board_appointed) or (given(decided) and not given(large_board_appointed))
    require: >
      (decided if given(decided) else open_until) <= max(usual_time_ends, board_time_ends) or (may_be_unlogged and
      decided <= max(usual_time_ends, board_time_ends))
    otherwise: "in {matter}, the board was to decide by {max(usual_time_ends, board_time_ends)}"
    published: decided
    expected: max(usual_time_ends, board_time_ends)
    readings: [working_day, open_matters]
    examples:
      - {given: {board_appointed: 2027-09-03, decided: 2027-10-15}, holds: true}
      - {given: {board_appointed: 2027-09-03, decided: 2027-10-16}, holds: false}
      - {given: {board_appointed: 2027-09-03, log_ends: 2027-10-16}, holds: unchecked}
      - {given: {board_appointed: 2027-09-03, decided: 2027-10-16, decision_extended_until: 2027-10-16}, holds: true}
      - {given: {decided: 2027-10-16}, holds: unchecked}

  - id: dispute.decided-for-many
    clause: SSC-3.4.4
    status: draft
    title: A board for more than two parties decides in time
    for_each: matter
    when: given(large_board_appointed) and not given(board_appointed)
    require: >
      (decided if given(decided) else open_until) <= max(usual_time_ends, board_time_ends) or (may_be_unlogged and
      decided <= max(usual_time_ends, board_time_ends))
    otherwise: "in {matter}, the board was to decide by {max(usual_time_ends, board_time_ends)}"
    published: decided
    expected: max(usual_time_ends, board_time_ends)
    readings: [working_day, open_matters]
    examples:
      - {given: {large_board_appointed: 2027-09-03, decided: 2027-11-01}, holds: true}
      - {given: {large_board_appointed: 2027-09-03, decided: 2027-11-02}, holds: false}
      - {given: {large_board_appointed: 2027-09-03, log_ends: 2027-11-02}, holds: unchecked}
      - {given: {large_board_appointed: 2027-09-03, decided: 2027-11-02, decision_extended_until: 2027-11-02}, holds: true}

  - id: dispute.longer-time
    clause: SSC-3.4.4
    status: draft
    title: A board takes the longer time only where there are more than two parties
    for_each: matter
    when: given(large_board_appointed) and given(board_parties) and board_parties <= 2
    require: (decided if given(decided) else open_until) <= working_day(large_board_appointed, decision_days) or given(decision_extended_until)
    severity: unchecked
    otherwise: "in {matter}, the log has a board for more than two parties and its record has {board_parties}, so the decision may be late"
    readings: working_day
    examples:
      - {given: {large_board_appointed: 2027-09-03, board_parties: 3, decided: 2027-10-18}, holds: true}
      - {given: {large_board_appointed: 2027-09-03, board_parties: 2, decided: 2027-10-18}, holds: false}

  - id: dispute.dissatisfaction
    clause: SSC-3.4.4
    status: draft
    title: A Notice of Dissatisfaction is given in time, counted from receipt of the decision
    for_each: matter
    when: given(decided) and given(dissatisfaction_notified) and not dissatisfaction_lapsed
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
      - {given: {decided: 2027-09-03, decision_received: 2027-09-06, dissatisfaction_notified: 2027-09-28, court_started: 2027-10-01}, holds: false}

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
