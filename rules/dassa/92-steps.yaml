# More rules for the dated log: steps that must come first, steps that are owed, and reviews that recur.

stage: procedure

parameters:
  - name: chair_appointment_days
    title: Working Days for the panel's chair to appoint where the parties do not
    type: count
    at_least: 0
    values: [{value: 10, clause: SSC-3.4.3.1, status: draft}]
  - name: cap_review_months
    title: Most months between reviews of the bid caps
    type: count
    at_least: 0
    values: [{value: 12, clause: PS-4.2.5.2, status: proposed}]
  - name: layered_assessment_months
    title: Most months between assessments of layered procurement
    type: count
    at_least: 0
    values: [{value: 12, clause: SSC-3.2.2, status: draft}]
  - name: layered_contract_months
    title: Most months in a layered contract
    type: count
    at_least: 0
    values: [{value: 12, clause: SSC-2.1, status: draft}]
  - name: rate_review_months
    title: Most months between reviews of the charge rate
    type: count
    at_least: 0
    values: [{value: 12, clause: SSC-10.1, status: decided}]
  - name: mid_year_months
    title: Months from the start of a tariff year to its review
    type: count
    at_least: 0
    values: [{value: 6, clause: SSC-10.4, status: draft}]
  - name: mid_year_leeway_months
    title: Months either side of that point in which a review counts
    type: count
    tolerance: true
    at_least: 0
    values: [{value: 1, clause: SSC-10.4, status: assumed}]
  - name: first_assumptions_due
    title: Last day to present the assumptions behind the first cost forecast
    type: date
    values: [{value: 2026-04-30, clause: SSC-10.2.1, status: draft}]
  - name: first_forecast_due
    title: Last day to submit the first cost forecast
    type: date
    values: [{value: 2026-05-31, clause: SSC-10.2.1, status: draft}]

readings:
  - name: steps_without_a_limit
    clause: [SSC-3.3.9, SSC-3.3.7, SSC-3.4.3.1]
    question: Some steps are owed promptly, or with no time given at all.
    default: noted
    choices:
      noted: One that the log does not show is a note, and never a breach.
    why: With no deadline, it may yet be taken in time.

rules:
  - id: accession.fee-first
    clause: SSC-4.2
    status: draft
    title: An applicant pays the Accession Fee before it becomes a Party
    for_each: matter
    when: given(accession_effective)
    require: given(accession_fee_paid) and accession_fee_paid <= accession_effective
    otherwise: "in {matter}, accession took effect before the fee was paid"
    published: accession_effective
    examples:
      - {given: {accession_fee_paid: 2027-09-03, accession_effective: 2027-09-03}, holds: true}
      - {given: {accession_fee_paid: 2027-09-03, accession_effective: 2027-09-02}, holds: false}
      - {given: {accession_effective: 2027-09-03}, holds: false}

  - id: accession.published
    clause: SSC-4.2
    status: draft
    title: The TSOs publish each accession
    for_each: matter
    when: given(accession_effective)
    require: given(accession_published)
    severity: note
    otherwise: "in {matter}, the log does not show that the accession was published"
    readings: steps_without_a_limit
    examples:
      - {given: {accession_effective: 2027-09-03, accession_published: 2027-09-06}, holds: true}
      - {given: {accession_effective: 2027-09-03}, holds: false}

  - id: qualification.refusal-justified
    clause: SSC-5.2
    status: draft
    title: The TSOs justify finding a unit ineligible
    for_each: matter
    when: given(qualification_refused)
    require: given(refusal_justified)
    otherwise: "in {matter}, the unit was found ineligible with no reasons"
    published: qualification_refused
    examples:
      - {given: {qualification_refused: 2027-09-03, refusal_justified: 2027-09-03}, holds: true}
      - {given: {qualification_refused: 2027-09-03}, holds: false}

  - id: termination.grounds
    clause: SSC-4.6
    status: draft
    title: A Termination Order rests on a broken suspension, an unremedied Default or a missed action
    for_each: matter
    when: given(termination_ordered)
    require: >
      (given(suspension_breached) and suspension_breached <= termination_ordered) or (given(default_unremedied) and
      default_unremedied <= termination_ordered) or (given(required_action_missed) and required_action_missed <=
      termination_ordered)
    otherwise: "in {matter}, a Termination Order was issued with none of the grounds before it"
    published: termination_ordered
    examples:
      - {given: {default_unremedied: 2027-09-03, termination_ordered: 2027-09-03}, holds: true}
      - {given: {suspension_breached: 2027-09-04, termination_ordered: 2027-09-03}, holds: false}

  - id: modification.consulted
    clause: SSC-3.3
    status: draft
    title: The Committee's members are consulted on a recommendation before the regulators approve it
    for_each: matter
    when: given(modification_approved) and (given(recommendation_published) or given(recommendation_consulted))
    require: given(recommendation_consulted) and recommendation_consulted <= modification_approved
    otherwise: "in {matter}, the recommendation was approved before the Committee's members were consulted"
    published: modification_approved
    examples:
      - {given: {recommendation_published: 2027-09-01, recommendation_consulted: 2027-09-03, modification_approved: 2027-09-03}, holds: true}
      - {given: {recommendation_published: 2027-09-01, modification_approved: 2027-09-03}, holds: false}

  - id: modification.recommendation-published
    clause: SSC-3.3
    status: draft
    title: The Committee publishes its recommendation
    for_each: matter
    when: given(recommendation_consulted) or given(modification_approved)
    require: given(recommendation_published)
    severity: note
    otherwise: "in {matter}, the log does not show that the Committee's recommendation was published"
    readings: steps_without_a_limit
    examples:
      - {given: {recommendation_consulted: 2027-09-03, recommendation_published: 2027-09-06}, holds: true}
      - {given: {recommendation_consulted: 2027-09-03}, holds: false}

  - id: modification.urgent-copied
    clause: SSC-3.3.7
    status: draft
    title: A proposal marked urgent goes to the regulators as well as the TSOs
    for_each: matter
    when: given(urgent_proposal_submitted)
    require: given(urgent_proposal_copied)
    severity: note
    otherwise: "in {matter}, the log does not show that the urgent proposal reached the regulators"
    readings: steps_without_a_limit
    examples:
      - {given: {urgent_proposal_submitted: 2027-09-03, urgent_proposal_copied: 2027-09-06}, holds: true}
      - {given: {urgent_proposal_submitted: 2027-09-03}, holds: false}

  - id: modification.emergency-workshop
    clause: SSC-3.3.7
    status: draft
    title: An emergency workshop follows a finding of urgency
    for_each: matter
    when: given(found_urgent)
    require: given(emergency_workshop)
    severity: note
    otherwise: "in {matter}, the log does not show that an emergency workshop was held"
    readings: steps_without_a_limit
    examples:
      - {given: {found_urgent: 2027-09-03, emergency_workshop: 2027-09-06}, holds: true}
      - {given: {found_urgent: 2027-09-03}, holds: false}

  - id: modification.rejection-reasoned
    clause: SSC-3.3.9
    status: draft
    title: The regulators give written reasons for rejecting a proposal
    for_each: matter
    when: given(modification_rejected)
    require: given(rejection_reasoned)
    otherwise: "in {matter}, the proposal was rejected with no written reasons"
    published: modification_rejected
    examples:
      - {given: {modification_rejected: 2027-09-03, rejection_reasoned: 2027-09-03}, holds: true}
      - {given: {modification_rejected: 2027-09-03}, holds: false}

  - id: modification.decision-published
    clause: SSC-3.3.9
    status: draft
    title: The TSOs publish the regulators' decision
    for_each: matter
    when: given(modification_approved) or given(modification_rejected)
    require: given(modification_published)
    severity: note
    otherwise: "in {matter}, the log does not show that the regulators' decision was published"
    readings: steps_without_a_limit
    examples:
      - {given: {modification_approved: 2027-09-03, modification_published: 2027-09-06}, holds: true}
      - {given: {modification_approved: 2027-09-03}, holds: false}

  - id: modification.on-the-day-directed
    clause: [SSC-3.3.9, SSC-3.3.6]
    status: draft
    title: A modification takes effect on the date that the regulators set
    for_each: matter
    when: given(modification_directed_from)
    require: >
      modification_effective == modification_directed_from if given(modification_effective) else log_ends <=
      modification_directed_from or (may_be_unlogged and modification_effective == modification_directed_from)
    otherwise: "in {matter}, the modification was to take effect on {modification_directed_from}"
    published: modification_effective
    expected: modification_directed_from
    readings: open_matters
    examples:
      - {given: {modification_directed_from: 2027-09-03, modification_effective: 2027-09-03}, holds: true}
      - {given: {modification_directed_from: 2027-09-03, modification_effective: 2027-09-04}, holds: false}
      - {given: {modification_directed_from: 2027-09-03, log_ends: 2027-09-04}, holds: unchecked}

  - id: dispute.copied
    clause: SSC-3.4
    status: draft
    title: A Notice of Dispute is copied to the TSOs
    for_each: matter
    when: given(dispute_served)
    require: given(dispute_received) or given(pricing_dispute_received)
    severity: note
    otherwise: "in {matter}, the log does not show that the notice reached the TSOs"
    readings: steps_without_a_limit
    examples:
      - {given: {dispute_served: 2027-09-03, dispute_received: 2027-09-06}, holds: true}
      - {given: {dispute_served: 2027-09-03}, holds: false}

  - id: dispute.regulators-told
    clause: [SSC-3.4.7, SSC-3.4]
    status: draft
    title: The TSOs tell the regulators of a dispute in time
    for_each: matter
    when: given(dispute_received) or given(pricing_dispute_received)
    require: >
      (regulators_told if given(regulators_told) else log_ends) <= working_day(notice_received,
      dispute_notification_days) or (may_be_unlogged and regulators_told <= working_day(notice_received,
      dispute_notification_days))
    otherwise: "in {matter}, the regulators were to be told by {working_day(notice_received, dispute_notification_days)}"
    published: regulators_told
    expected: working_day(notice_received, dispute_notification_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {dispute_received: 2027-09-03, regulators_told: 2027-09-10}, holds: true}
      - {given: {dispute_received: 2027-09-03, regulators_told: 2027-09-11}, holds: false}
      - {given: {pricing_dispute_received: 2027-09-03, log_ends: 2027-09-11}, holds: unchecked}

  - id: dispute.referral-copied
    clause: SSC-3.4.3.1
    status: draft
    title: A Referral Notice is copied to the TSOs or the regulators, and reaches the panel's chair
    for_each: matter
    when: given(referred)
    require: given(referral_copied) and given(referral_forwarded)
    severity: note
    otherwise: "in {matter}, the log does not show that the Referral Notice was both copied and passed to the panel's chair"
    readings: steps_without_a_limit
    examples:
      - {given: {referred: 2027-09-03, referral_copied: 2027-09-06, referral_forwarded: 2027-09-06}, holds: true}
      - {given: {referred: 2027-09-03}, holds: false}

  - id: dispute.board-agreed
    clause: [SSC-3.4.3.1, SSC-3.4.7]
    status: draft
    title: The parties have a limited time to agree on the board's size
    for_each: matter
    when: given(board_size_agreed)
    require: >
      board_size_agreed <= working_day(referral_received, board_agreement_days) or (not given(referral_received) and
      board_size_agreed <= working_day(referred, board_agreement_days))
    severity: note
    otherwise: "in {matter}, the size was to be agreed by {working_day(referral_received, board_agreement_days)}, after which the board has three members"
    published: board_size_agreed
    expected: working_day(referral_received, board_agreement_days)
    readings: working_day
    examples:
      - {given: {referral_received: 2027-09-03, board_size_agreed: 2027-09-17}, holds: true}
      - {given: {referral_received: 2027-09-03, board_size_agreed: 2027-09-20}, holds: false}
      - {given: {board_size_agreed: 2027-09-20}, holds: unchecked}

  - id: dispute.naming-time
    clause: SSC-3.4.3.1
    status: draft
    title: The time to name a board runs from agreement on its size, or from when the time to agree ran out
    for_each: matter
    define:
      size_settled: >
        board_size_agreed if given(board_size_agreed) and not given(referral_received)
        else min(board_size_agreed, working_day(referral_received, board_agreement_days)) if given(board_size_agreed)
        else working_day(referral_received if given(referral_received) else referred, board_agreement_days)
      naming_due: working_day(size_settled, nomination_days + chair_appointment_days)
      named_on: members_nominated if given(members_nominated) else board_appointed
    meaning:
      size_settled: The day on which the board's size was settled
      naming_due: The last day to name the sole member or the two nominees
      named_on: The day by which they had been named
    readings: working_day
    examples:
      - {given: {board_size_agreed: 2027-09-03}, gives: {naming_due: 2027-09-24}}
      - {given: {referral_received: 2027-09-03, board_size_agreed: 2027-12-01}, gives: {size_settled: 2027-09-17}}
      - {given: {referred: 2027-09-03}, gives: {size_settled: 2027-09-17}}

  - id: dispute.members-named
    clause: SSC-3.4.3.1
    status: draft
    title: The parties, or failing them the panel's chair, name the sole member or the two nominees in time
    for_each: matter
    when: given(board_size_agreed) and not given(large_board_appointed)
    require: >
      (named_on if given(members_nominated) or given(board_appointed) else open_until) <= naming_due or (may_be_unlogged
      and named_on <= naming_due)
    otherwise: "in {matter}, the sole member or both nominees were to be named by {naming_due}"
    expected: naming_due
    readings: [working_day, open_matters]
    examples:
      - {given: {board_size_agreed: 2027-09-03, members_nominated: 2027-09-24, board_appointed: 2027-10-01}, holds: true}
      - {given: {board_size_agreed: 2027-09-03, board_appointed: 2027-09-27}, holds: false}
      - {given: {board_size_agreed: 2027-09-03, log_ends: 2027-09-27}, holds: unchecked}

  - id: dispute.board-formed
    clause: [SSC-3.4.3.1, SSC-3.4.7]
    status: draft
    title: With no agreement on its size, a board is still formed in the time that a board of three is allowed
    for_each: matter
    when: given(referred) and not (given(board_size_agreed) or given(large_board_appointed) or dispute_lapsed)
    require: >
      (board_appointed if given(board_appointed) else decided if given(decided) else open_until)
      <= working_day(naming_due, nomination_days)
    # The Code sets these limits only for parties who agreed on a size, and the log may have left that out.
    severity: unchecked
    otherwise: "in {matter}, the log shows no agreement on the board's size, and no board by {working_day(naming_due, nomination_days)}"
    published: board_appointed
    readings: working_day
    examples:
      - {given: {referred: 2027-09-03, board_appointed: 2027-10-15}, holds: true}
      - {given: {referred: 2027-09-03, board_appointed: 2027-10-18}, holds: false}

  - id: dispute.third-member
    clause: SSC-3.4.3.1
    status: draft
    title: The two nominees appoint the third member in time
    for_each: matter
    when: given(members_nominated) and not given(large_board_appointed)
    require: >
      (board_appointed if given(board_appointed) else open_until) <= working_day(members_nominated, nomination_days) or
      (may_be_unlogged and board_appointed <= working_day(members_nominated, nomination_days))
    otherwise: "in {matter}, the third member was to be appointed by {working_day(members_nominated, nomination_days)}"
    published: board_appointed
    expected: working_day(members_nominated, nomination_days)
    readings: [working_day, open_matters]
    examples:
      - {given: {members_nominated: 2027-09-03, board_appointed: 2027-09-10}, holds: true}
      - {given: {members_nominated: 2027-09-03, board_appointed: 2027-09-13}, holds: false}

  - id: dispute.board-time
    clause: SSC-3.4.4
    status: draft
    title: A board's time ends on its deadline, or when an agreed extension does
    for_each: matter
    define:
      usual_time_ends: >
        working_day(large_board_appointed, large_decision_days)
        if given(large_board_appointed) and not given(board_appointed) else working_day(board_appointed, decision_days)
      board_time_ends: decision_extended_until if given(decision_extended_until) else usual_time_ends
    readings: working_day
    examples:
      - {given: {board_appointed: 2027-09-03}, gives: {board_time_ends: 2027-10-15}}
      - {given: {large_board_appointed: 2027-09-03}, gives: {board_time_ends: 2027-11-01}}
      - {given: {decision_extended_until: 2027-12-01}, gives: {board_time_ends: 2027-12-01}}

  - id: dispute.no-decision
    clause: [SSC-3.4.4, SSC-3.4.7]
    status: draft
    title: With no decision, dissatisfaction is notified only once the board's time is up, and soon after
    for_each: matter
    when: given(dissatisfaction_notified) and not (given(decided) and decided <= dissatisfaction_notified) and not dissatisfaction_lapsed
    require: board_time_ends < dissatisfaction_notified <= working_day(board_time_ends, dissatisfaction_days)
    otherwise: "in {matter}, with no decision, notice could be given only after {board_time_ends} and by {working_day(board_time_ends, dissatisfaction_days)}"
    published: dissatisfaction_notified
    readings: working_day
    examples:
      - {given: {board_appointed: 2027-09-03, dissatisfaction_notified: 2027-10-15}, holds: false}
      - {given: {board_appointed: 2027-09-03, dissatisfaction_notified: 2027-11-08}, holds: true}
      - {given: {board_appointed: 2027-09-03, dissatisfaction_notified: 2027-11-09, court_started: 2027-11-10}, holds: false}

  - id: cap.reviewed
    clause: PS-4.2.5.2
    status: proposed
    title: The bid caps are reviewed every year
    for_each: matter
    when: given(previous_cap_review)
    require: >
      (cap_reviewed if given(cap_reviewed) else log_ends) <= months_after(previous_cap_review, cap_review_months) or
      (may_be_unlogged and cap_reviewed <= months_after(previous_cap_review, cap_review_months))
    otherwise: "in {matter}, the next review of the caps was due by {months_after(previous_cap_review, cap_review_months)}"
    published: cap_reviewed
    expected: months_after(previous_cap_review, cap_review_months)
    readings: open_matters
    examples:
      - {given: {previous_cap_review: 2027-09-03, cap_reviewed: 2028-09-03}, holds: true}
      - {given: {previous_cap_review: 2027-09-03, cap_reviewed: 2028-09-04}, holds: false}
      - {given: {previous_cap_review: 2027-09-03, log_ends: 2028-09-04}, holds: unchecked}

  - id: cap.zonal-decided
    clause: PS-4.2.5.2
    status: proposed
    title: A cap for one jurisdiction needs a decision of the SEM Committee first
    for_each: matter
    when: given(zonal_cap_effective)
    require: given(zonal_cap_decided) and zonal_cap_decided <= zonal_cap_effective
    otherwise: "in {matter}, a cap for one jurisdiction took effect with no decision before it"
    published: zonal_cap_effective
    examples:
      - {given: {zonal_cap_decided: 2027-09-03, zonal_cap_effective: 2027-09-03}, holds: true}
      - {given: {zonal_cap_decided: 2027-09-03, zonal_cap_effective: 2027-09-02}, holds: false}
      - {given: {zonal_cap_effective: 2027-09-03}, holds: false}

  - id: layered.assessed
    clause: [SSC-3.2.2, SSC-2.1]
    status: draft
    title: The need for layered procurement is assessed every year
    for_each: matter
    when: given(previous_layered_assessment)
    require: >
      (layered_assessed if given(layered_assessed) else log_ends) <= months_after(previous_layered_assessment,
      layered_assessment_months) or (may_be_unlogged and layered_assessed <= months_after(previous_layered_assessment,
      layered_assessment_months))
    otherwise: "in {matter}, the next assessment of layered procurement was due by {months_after(previous_layered_assessment, layered_assessment_months)}"
    published: layered_assessed
    expected: months_after(previous_layered_assessment, layered_assessment_months)
    readings: open_matters
    examples:
      - {given: {previous_layered_assessment: 2027-09-03, layered_assessed: 2028-09-03}, holds: true}
      - {given: {previous_layered_assessment: 2027-09-03, layered_assessed: 2028-09-04}, holds: false}
      - {given: {previous_layered_assessment: 2027-09-03, log_ends: 2028-09-04}, holds: unchecked}

  - id: layered.length
    clause: [SSC-2.1, SSC-16.2]
    status: draft
    title: A layered contract lasts no more than a year
    for_each: matter
    when: given(layered_contract_starts) or given(layered_contract_ends)
    require: layered_contract_ends < months_after(layered_contract_starts, layered_contract_months)
    otherwise: "in {matter}, the contract could run only to {months_after(layered_contract_starts, layered_contract_months) - 1}"
    published: layered_contract_ends
    expected: months_after(layered_contract_starts, layered_contract_months) - 1
    examples:
      - {given: {layered_contract_starts: 2027-09-03, layered_contract_ends: 2028-09-02}, holds: true}
      - {given: {layered_contract_starts: 2027-09-03, layered_contract_ends: 2028-09-03}, holds: false}

  - id: charge.rate-reviewed
    clause: SSC-10.1
    status: decided
    title: The charge rate is reviewed every year
    for_each: matter
    when: given(previous_rate_review)
    require: >
      (rate_reviewed if given(rate_reviewed) else log_ends) <= months_after(previous_rate_review, rate_review_months) or
      (may_be_unlogged and rate_reviewed <= months_after(previous_rate_review, rate_review_months))
    otherwise: "in {matter}, the next review of the rate was due by {months_after(previous_rate_review, rate_review_months)}"
    published: rate_reviewed
    expected: months_after(previous_rate_review, rate_review_months)
    readings: open_matters
    examples:
      - {given: {previous_rate_review: 2027-09-03, rate_reviewed: 2028-09-03}, holds: true}
      - {given: {previous_rate_review: 2027-09-03, rate_reviewed: 2028-09-04}, holds: false}
      - {given: {previous_rate_review: 2027-09-03, log_ends: 2028-09-04}, holds: unchecked}

  - id: charge.set-before-the-year
    clause: SSC-10.2.1
    status: draft
    title: A rate is submitted and approved before its tariff year starts
    for_each: matter
    when: given(tariff_year_starts)
    require: >
      (not given(charge_submitted) or charge_submitted < tariff_year_starts) and ((charge_rate_approved if
      given(charge_rate_approved) else log_ends) < tariff_year_starts or (may_be_unlogged and charge_rate_approved <
      tariff_year_starts))
    otherwise: "in {matter}, the rate was to be submitted and approved before {tariff_year_starts}"
    published: charge_rate_approved
    expected: tariff_year_starts - 1
    readings: open_matters
    examples:
      - {given: {tariff_year_starts: 2027-10-01, charge_submitted: 2027-05-31, charge_rate_approved: 2027-09-30}, holds: true}
      - {given: {tariff_year_starts: 2027-10-01, charge_submitted: 2027-05-31, charge_rate_approved: 2027-10-01}, holds: false}
      - {given: {tariff_year_starts: 2027-10-01, log_ends: 2027-10-01}, holds: unchecked}

  - id: charge.first-forecast
    clause: SSC-10.2.1
    status: draft
    title: The first cost forecast and its assumptions reach the regulators by their dates
    for_each: matter
    when: given(first_assumptions_presented) or given(first_forecast_submitted)
    require: >
      ((first_assumptions_presented if given(first_assumptions_presented) else log_ends) <= first_assumptions_due or
      (may_be_unlogged and first_assumptions_presented <= first_assumptions_due)) and ((first_forecast_submitted if
      given(first_forecast_submitted) else log_ends) <= first_forecast_due or (may_be_unlogged and
      first_forecast_submitted <= first_forecast_due))
    otherwise: "in {matter}, the assumptions were due by {first_assumptions_due} and the forecast by {first_forecast_due}"
    readings: open_matters
    examples:
      - {given: {first_assumptions_presented: 2026-04-30, first_forecast_submitted: 2026-05-31}, holds: true}
      - {given: {first_assumptions_presented: 2026-05-01, first_forecast_submitted: 2026-05-31}, holds: false}
      - {given: {first_assumptions_presented: 2026-04-30, first_forecast_submitted: 2026-06-01}, holds: false}

  - id: charge.mid-year-review
    clause: SSC-10.4
    status: draft
    title: The rate should be reviewed in the middle of its year
    for_each: matter
    when: given(tariff_year_starts)
    require: >
      (mid_year_reviewed if given(mid_year_reviewed) else log_ends) < months_after(tariff_year_starts, mid_year_months
      + mid_year_leeway_months) and (not given(mid_year_reviewed) or mid_year_reviewed >=
      months_after(tariff_year_starts, mid_year_months - mid_year_leeway_months))
    severity: note
    otherwise: "in {matter}, the log shows no review of the rate around {months_after(tariff_year_starts, mid_year_months)}"
    published: mid_year_reviewed
    readings: open_matters
    examples:
      - {given: {tariff_year_starts: 2027-10-01, mid_year_reviewed: 2028-04-30}, holds: true}
      - {given: {tariff_year_starts: 2027-10-01, mid_year_reviewed: 2028-02-29}, holds: false}
      - {given: {tariff_year_starts: 2027-10-01, log_ends: 2028-05-01}, holds: false}
