# Deadlines that are kept only by a date that the TSOs set themselves, and entries that contradict each other.

stage: procedure

rules:
  - id: accession.complete-on-receipt
    clause: SSC-4.2
    status: draft
    title: The time to send the Deed runs from the last information received
    for_each: matter
    when: >
      given(accession_complete) and (given(accession_clarified) or (given(accession_applied) and not given(accession_queried)))
      and (deed_sent if given(deed_sent) else log_ends) <= working_day(accession_complete, deed_sending_days)
    require: >
      (deed_sent if given(deed_sent) else log_ends)
      <= working_day(accession_clarified if given(accession_clarified) else accession_applied, deed_sending_days)
    severity: unchecked
    otherwise: "in {matter}, the Deed is in time only if the application became complete on {accession_complete}, and the log shows nothing received then"
    readings: working_day
    examples:
      - {given: {accession_clarified: 2027-09-03, accession_complete: 2027-09-10, deed_sent: 2027-09-17}, holds: true}
      - {given: {accession_clarified: 2027-09-03, accession_complete: 2027-09-10, deed_sent: 2027-09-18}, holds: false}

  - id: registration.complete-on-receipt
    clause: SSC-4.3
    status: draft
    title: The time to confirm a registration runs from the last information received
    for_each: matter
    when: >
      given(party_complete) and (given(party_clarified) or (given(party_applied) and not given(party_queried)))
      and (party_accepted if given(party_accepted) else log_ends) <= working_day(party_complete, party_confirmation_days)
    require: >
      (party_accepted if given(party_accepted) else log_ends)
      <= working_day(party_clarified if given(party_clarified) else party_applied, party_confirmation_days)
    severity: unchecked
    otherwise: "in {matter}, confirmation is in time only if the application became complete on {party_complete}, and the log shows nothing received then"
    readings: working_day
    examples:
      - {given: {party_clarified: 2027-09-03, party_complete: 2027-09-10, party_accepted: 2027-11-15}, holds: true}
      - {given: {party_clarified: 2027-09-03, party_complete: 2027-09-10, party_accepted: 2027-11-16}, holds: false}

  - id: registration.party-queried
    clause: SSC-4.3
    status: draft
    title: The TSOs ask for any clarification within their time to make contact
    for_each: matter
    when: given(party_applied) and given(party_queried) and given(party_contacted) and party_contacted <= working_day(party_applied, party_contact_days)
    require: party_queried <= working_day(party_applied, party_contact_days)
    # The limit plainly covers the contact, and may or may not cover a later query.
    severity: unchecked
    otherwise: "in {matter}, the TSOs made contact in time, but their query came after {working_day(party_applied, party_contact_days)}"
    published: party_queried
    readings: working_day
    examples:
      - {given: {party_applied: 2027-09-03, party_contacted: 2027-09-06, party_queried: 2027-11-01}, holds: true}
      - {given: {party_applied: 2027-09-03, party_contacted: 2027-09-06, party_queried: 2027-11-02}, holds: false}

  - id: qualification.one-decision
    clause: SSC-5.1.2
    status: draft
    title: A decision logged in time does not cover a refusal that came late
    for_each: matter
    when: >
      given(qualification_applied) and given(qualification_refused) and given(qualification_decided)
      and qualification_decided <= qualification_applied + qualification_days
    require: qualification_refused <= qualification_applied + qualification_days
    severity: unchecked
    otherwise: "in {matter}, the decision is dated {qualification_decided}, which is in time, and the refusal {qualification_refused}, which is not"
    examples:
      - {given: {qualification_applied: 2027-09-03, qualification_decided: 2027-10-01, qualification_refused: 2027-12-02}, holds: true}
      - {given: {qualification_applied: 2027-09-03, qualification_decided: 2027-10-01, qualification_refused: 2027-12-03}, holds: false}

  - id: dispute.received-when-served
    clause: SSC-3.4.7
    status: assumed
    title: A notice is not logged as received long after it was served
    for_each: matter
    when: given(dispute_served) and (given(dispute_received) or given(pricing_dispute_received))
    require: notice_received <= working_day(dispute_served, dispute_notification_days)
    severity: unchecked
    otherwise: "in {matter}, the notice was served on {dispute_served}, and the TSOs' time limits are counted only from {notice_received}"
    readings: working_day
    examples:
      - {given: {dispute_served: 2027-09-03, dispute_received: 2027-09-10}, holds: true}
      - {given: {dispute_served: 2027-09-03, dispute_received: 2027-09-13}, holds: false}

  - id: modification.one-decision
    clause: SSC-3.3.9
    status: draft
    title: A proposal is either approved or rejected
    for_each: matter
    when: given(modification_rejected)
    require: not given(modification_approved)
    severity: unchecked
    otherwise: "in {matter}, the proposal is logged as both approved and rejected"
    examples:
      - {given: {modification_rejected: 2027-09-03}, holds: true}
      - {given: {modification_rejected: 2027-09-03, modification_approved: 2027-09-02}, holds: false}
