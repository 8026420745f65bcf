# The dated log: its events, the order in which they come, and which of them stand for others.

stage: procedure

lists:
  event:
    [accession_applied, accession_queried, accession_clarified, accession_complete, deed_sent, deed_received,
     deed_returned, accession_effective, party_applied, party_contacted, party_queried, party_clarified, party_complete,
     party_accepted, unit_applied, unit_contacted, qualification_applied, qualification_decided,
     deregistration_notified, deregistration_effective, termination_notified, termination_effective, default_noticed,
     suspension_ordered, termination_approved, termination_ordered, modification_approved, modification_effective,
     charge_rate_approved, charge_rate_published, previous_call, call_for_evidence, previous_panel_review,
     panel_reviewed, rad_term_started, rad_last_day, dispute_received, dispute_notified, pricing_dispute_received,
     materiality_assessed, first_meeting, referred, board_appointed, large_board_appointed, decided,
     dissatisfaction_notified, court_started, answer_extended_until, deed_extended_until, meeting_extended_until,
     referral_extended_until, decision_extended_until, accession_fee_paid, accession_published, qualification_refused,
     refusal_justified, suspension_breached, default_unremedied, required_action_missed, recommendation_consulted,
     recommendation_published, urgent_proposal_submitted, urgent_proposal_copied, found_urgent, emergency_workshop,
     modification_rejected, rejection_reasoned, modification_published, modification_directed_from, dispute_served,
     regulators_told, referral_copied, referral_forwarded, referral_received, board_size_agreed, members_nominated,
     decision_received, previous_cap_review, cap_reviewed, zonal_cap_decided, zonal_cap_effective,
     previous_layered_assessment, layered_assessed, layered_contract_starts, layered_contract_ends, previous_rad_review,
     rad_reviewed, rad_extension_proposed, rad_phase_out_planned, rad_extension_approved, rad_extension_starts,
     previous_rate_review, rate_reviewed, tariff_year_starts, charge_submitted, mid_year_reviewed,
     first_assumptions_presented, first_forecast_submitted, settlement_query_raised, settlement_query_answered,
     dispute_ended]
  # These may be recorded before they come, so they do not show how far the case runs. Nor does a column named `..._due`.
  planned_event:
    [answer_extended_until, deed_extended_until, meeting_extended_until, referral_extended_until,
     decision_extended_until, accession_effective, deregistration_effective, termination_effective,
     modification_effective, modification_directed_from, zonal_cap_effective, layered_contract_starts,
     layered_contract_ends, rad_term_started, rad_last_day, rad_extension_starts, tariff_year_starts]
  planned_column: [valid_from, valid_to, effective_on, expires_on, starts_on, starts_at, ends_at, year_starts]

subjects:
  matter:
    about: the logged events of one application, notice or dispute
    stage: procedure
    facts:
      matter: {type: text, about: the matter's reference}
      log_ends: {type: date, about: the latest date that the case shows}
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
        optional: true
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
      settlement_query_raised: {type: date, about: when a party raised a Settlement Query, optional: true, table: settlement_query_raised}
      settlement_query_answered: {type: date, about: when it received the TSOs' answer, optional: true, table: settlement_query_answered}
      dispute_ended: {type: date, about: when the dispute was settled or withdrawn, optional: true, table: dispute_ended}
      board_parties: {type: count, about: the disputing parties in the record of its board, optional: true, table: dispute_boards}
      rad_term_from: {type: date, about: the first day of the term or extension in which RAD's last day falls, optional: true, table: rad_term_from}
      rad_runs_until: {type: date, about: "the last day on which RAD may run, by the whole log", optional: true}

  sequence:
    about: a logged event, and one that the Code puts before it
    stage: procedure
    facts:
      matter: {type: text, about: the matter's reference}
      later_event: {type: event, about: the event that comes later}
      later_on: {type: date, about: its date, table: later}
      earlier_event: {type: event, about: the event that comes first}
      earlier_on: {type: date, about: "the first event's date, if it is logged", optional: true, table: earlier}

parameters:
  - name: comes_after
    title: The step that an event cannot come before
    type: event
    per: event
    values:
      - clause: SSC-4.2
        status: draft
        value:
          {accession_queried: accession_applied, accession_clarified: accession_queried,
           accession_complete: accession_clarified, deed_sent: accession_complete, deed_received: deed_sent,
           deed_returned: deed_received, accession_published: deed_returned}
      - clause: SSC-4.3
        status: draft
        value:
          {party_contacted: party_applied, party_queried: party_applied, party_clarified: party_queried,
           party_complete: party_clarified, party_accepted: party_complete}
      - {clause: SSC-4.4, status: draft, value: {unit_contacted: unit_applied}}
      - clause: SSC-4.6
        status: draft
        value:
          {default_unremedied: default_noticed, suspension_breached: suspension_ordered,
           required_action_missed: suspension_ordered, termination_approved: default_noticed,
           termination_effective: termination_ordered}
      - clause: SSC-5.1.2
        status: draft
        value:
          {qualification_decided: qualification_applied, qualification_refused: qualification_applied}
      - {clause: SSC-5.2, status: draft, value: {refusal_justified: qualification_refused}}
      - clause: SSC-3.3.7
        status: draft
        value:
          {found_urgent: urgent_proposal_submitted, emergency_workshop: found_urgent,
           modification_approved: emergency_workshop, modification_rejected: emergency_workshop}
      - clause: SSC-3.3.9
        status: draft
        value:
          {rejection_reasoned: modification_rejected, modification_published: modification_approved}
      - clause: SSC-3.4.2
        status: draft
        value:
          {settlement_query_answered: settlement_query_raised, dispute_served: settlement_query_raised,
           dispute_received: dispute_served, pricing_dispute_received: dispute_served}
      - clause: SSC-3.4.7
        status: draft
        value:
          {dispute_notified: dispute_received, regulators_told: dispute_received, first_meeting: dispute_received,
           dispute_ended: decided}
      - {clause: SSC-3.4.3.2, status: draft, value: {materiality_assessed: dispute_received}}
      - clause: SSC-3.4.3.1
        status: draft
        value:
          {referred: first_meeting, referral_copied: referred, referral_forwarded: referral_copied,
           referral_received: referred, board_size_agreed: referral_received, members_nominated: board_size_agreed,
           board_appointed: members_nominated, large_board_appointed: members_nominated}
      - {clause: SSC-3.4.4, status: draft, value: {decided: board_appointed, decision_received: decided}}
      - {clause: SSC-2.1, status: draft, value: {layered_contract_ends: layered_contract_starts}}
      - clause: SSC-9.1
        status: draft
        value:
          {rad_last_day: rad_term_started, rad_extension_starts: rad_term_started}
      - clause: SSC-10.2.1
        status: draft
        value:
          {charge_rate_approved: charge_submitted, charge_rate_published: charge_rate_approved}
  - name: comes_before
    title: A step that an event cannot come after, where that step follows more than one
    type: event
    per: event
    values:
      - {clause: SSC-3.3, status: draft, value: {recommendation_consulted: modification_rejected}}
      - {clause: SSC-3.3.7, status: draft, value: {urgent_proposal_copied: found_urgent}}
      - {clause: SSC-3.3.9, status: draft, value: {modification_rejected: modification_published}}
      - {clause: SSC-3.4.4, status: draft, value: {large_board_appointed: decided}}
  - name: recurs_as
    title: For a duty that recurs, the event that records it the next time
    type: event
    per: event
    values:
      - {clause: SSC-5.4, status: draft, value: {previous_call: call_for_evidence}}
      - {clause: SSC-3.4.3, status: draft, value: {previous_panel_review: panel_reviewed}}
      - {clause: PS-4.2.5.2, status: proposed, value: {previous_cap_review: cap_reviewed}}
      - {clause: SSC-3.2.2, status: draft, value: {previous_layered_assessment: layered_assessed}}
      - {clause: SSC-9.6.2, status: draft, value: {previous_rad_review: rad_reviewed}}
      - {clause: SSC-10.1, status: draft, value: {previous_rate_review: rate_reviewed}}
  - name: presupposes
    title: The step without which an event could not have happened
    type: event
    per: event
    values:
      - clause: SSC-4.2
        status: draft
        value:
          {accession_queried: accession_applied, accession_clarified: accession_queried,
           accession_published: accession_effective}
      - clause: SSC-4.3
        status: draft
        value:
          {party_contacted: party_applied, party_queried: party_applied, party_clarified: party_applied,
           party_complete: party_applied, party_accepted: party_applied}
      - {clause: SSC-4.4, status: draft, value: {unit_contacted: unit_applied}}
      - clause: SSC-4.6
        status: draft
        value:
          {default_unremedied: default_noticed, suspension_breached: suspension_ordered,
           required_action_missed: suspension_ordered}
      - clause: SSC-5.1.2
        status: draft
        value:
          {qualification_decided: qualification_applied, qualification_refused: qualification_applied,
           refusal_justified: qualification_applied}
      - clause: SSC-3.3.9
        status: draft
        value:
          {modification_directed_from: modification_approved, rejection_reasoned: modification_rejected}
      - clause: SSC-3.4.7
        status: draft
        value:
          {dispute_notified: dispute_received, regulators_told: dispute_received,
           materiality_assessed: dispute_received, first_meeting: dispute_received, referred: dispute_received}
      - clause: SSC-3.4.3.1
        status: draft
        value:
          {referral_copied: referred, referral_forwarded: referred, referral_received: referred,
           board_size_agreed: referred, members_nominated: referred, board_appointed: referred,
           large_board_appointed: referred}
      - {clause: SSC-3.4.4, status: draft, value: {decision_received: decided}}
      - clause: SSC-10.2.1
        status: draft
        value:
          {charge_submitted: tariff_year_starts, charge_rate_published: charge_rate_approved}
      - {clause: SSC-10.4, status: draft, value: {mid_year_reviewed: tariff_year_starts}}
  - name: counts_as
    title: Another step that an event also amounts to; the earliest of them gives that step its date
    type: event
    per: event
    values:
      - {clause: SSC-4.3, status: draft, value: {party_queried: party_contacted, party_accepted: party_contacted}}
      - {clause: SSC-4.6, status: draft, value: {termination_notified: deregistration_notified}}
      - {clause: SSC-5.1.2, status: draft, value: {qualification_refused: qualification_decided}}
      - {clause: SSC-3.4.2, status: draft, value: {pricing_dispute_received: dispute_received}}
      - clause: SSC-10.1
        status: draft
        value:
          {charge_rate_approved: rate_reviewed, mid_year_reviewed: rate_reviewed}

readings:
  - name: open_matters
    clause: SSC-4.2
    question: >
      A step that is owed may be missing from the log, although the case shows a later date than its deadline. A date
      that may have been set ahead, such as the end of an extension, does not count.
    default: unchecked_once_overdue
    choices:
      unchecked_once_overdue: The step is unchecked, since it may have been taken and not logged.
      late_once_overdue: The log is taken to be complete, so the step is late.
    why: A missing row proves neither that the deadline was kept nor that it was missed.

rules:
  - id: log.overdue
    clause: SSC-4.2
    status: assumed
    title: A step that is overdue and not logged is never taken as kept
    for_each: matter
    define:
      may_be_unlogged: open_matters == "unchecked_once_overdue"
    meaning:
      may_be_unlogged: A step that is not logged may yet have been taken, so that only its date could settle the matter
    examples:
      - {gives: {may_be_unlogged: true}}
      - {set: {open_matters: late_once_overdue}, gives: {may_be_unlogged: false}}

  - id: log.matters
    clause: [SSC-3.3.6, SSC-9.6.2]
    status: assumed
    title: The log's rows are gathered into matters
    computed_by: engine/markets/dassa/procedure/log.py:Log
    method: >
      A matter is judged by the rules in force on its first date. Each event also stands for the step that it
      `counts_as`. A duty that recurs is one series, whatever its matters are called: each occasion is set against the
      one before, and the last against the end of the case. The steps toward an extension of RAD go with the next
      extension to start. Each event is set against the nearest logged events that come before it, and against the one
      that it `presupposes`; a finding cites the clause that gives that pair.
    tests: tests/engine/markets/dassa/procedure/test_procedure.py::test_a_log_with_every_step_on_its_last_day_complies

  - id: log.in-order
    clause:
      [SSC-4.2, SSC-4.3, SSC-4.4, SSC-4.6, SSC-5.1.2, SSC-5.2, SSC-5.4, SSC-2.1, SSC-3.2.2, SSC-3.3, SSC-3.3.7, SSC-3.3.9,
       SSC-3.4.2, SSC-3.4.3, SSC-3.4.3.1, SSC-3.4.3.2, SSC-3.4.4, SSC-3.4.7, SSC-9.1, SSC-9.6.2, SSC-10.1, SSC-10.2.1,
       PS-4.2.5.2]
    status: draft
    title: No step is dated before one that it follows
    for_each: sequence
    when: given(earlier_on)
    require: earlier_on <= later_on
    otherwise: "in {matter}, `{later_event}` is dated {later_on}, before `{earlier_event}` on {earlier_on}, which it must follow"
    published: later_on
    examples:
      - {given: {earlier_on: 2027-09-03, later_on: 2027-09-03}, holds: true}
      - {given: {earlier_on: 2027-09-03, later_on: 2027-09-02}, holds: false}

  - id: log.earlier-step
    clause: [SSC-4.2, SSC-4.3, SSC-4.4, SSC-4.6, SSC-5.1.2, SSC-3.3.9, SSC-3.4.3.1, SSC-3.4.4, SSC-3.4.7, SSC-10.2.1, SSC-10.4]
    status: draft
    title: The log holds the step that a later one rests on
    for_each: sequence
    require: given(earlier_on)
    severity: unchecked
    otherwise: "in {matter}, the log has `{later_event}` and no `{earlier_event}`, so the steps and time limits between them cannot be checked"
    examples:
      - {given: {earlier_on: 2027-09-03}, holds: true}
      - {given: {later_on: 2027-09-03}, holds: false}
