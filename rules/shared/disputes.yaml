# A dispute, in any market: whether it is in time, whether it is material, and what happens next.

stage: disputes

sources:
  SSC:
    title: System Services Code Development, Plain English Version 3.0
    publisher: EirGrid and SONI
    issued: October 2025

topics:
  disputes: Disputes

lists:
  dispute_type: [pricing, settlement, general]

subjects:
  dispute:
    about: a Notice of Dispute
    facts:
      stated_type: {type: dispute_type, about: the kind of dispute that the notice says it is}
      logged_as_pricing: {type: flag, about: whether the log has it as a pricing dispute}
      moves_price: {type: flag, about: whether its corrections move a price}
      query_answered: {type: flag, about: whether the TSOs answered a Settlement Query on it}
      dispute_type: {type: dispute_type, about: the kind of dispute}
      raised_on: {type: date, about: when the notice was given}
      published_on: {type: date, about: when the price was published, if_missing: the dispute file gives no `published_on`}
      queried_on: {type: date, about: when the Settlement Query was raised, if_missing: the date of the Settlement Query is not known}
      response_on: {type: date, about: when the TSOs' answer to the Settlement Query was received, if_missing: the dispute file gives no `response_on`}
      query_unresolved: {type: flag, about: whether the TSOs failed to resolve the Settlement Query}
      aware_on: {type: date, about: when the party learnt of the event, if_missing: the dispute file gives no `aware_on`}
      occurred_on: {type: date, about: when the event happened, if_missing: the dispute file gives no `occurred_on`}
      missing_items: {type: count, about: the number of items that the notice lacks}
      parties: {type: count, about: the number of disputing parties}
      first_meeting_on: {type: date, about: when the parties first met, optional: true}
      referred_on: {type: date, about: when the Referral Notice was received, optional: true}
      appointed_on: {type: date, about: when the board was appointed, optional: true}
      decided_on: {type: date, about: when the decision was received, optional: true}
      referral_extended_until: {type: date, about: the last day of extra time to refer the dispute, optional: true}
      meeting_extended_until: {type: date, about: the last day of extra time for the first meeting, optional: true}
      decision_extended_until: {type: date, about: the last day of extra time for the board's decision, optional: true}
      seen_on: {type: date, about: "the date of the referral or, failing that, the first by which there should have been one on record", optional: true}
      steps_dated: {type: flag, about: whether the first meeting and the referral both have dates, if_missing: the dates of the first meeting and of a referral are not both known}
    results:
      treated_as: {type: dispute_type, about: the kind of dispute whose limit and test apply}
      deemed: {type: flag, about: whether the dispute arose with no notice}
      long_stop: {type: date, about: the last day on which the event can be taken up}
      within_long_stop: {type: flag, about: whether it was taken up by then}
      referred_late: {type: flag, about: whether the time to refer it ran out}
      withdrawn: {type: flag, about: whether it stands withdrawn}
      complete: {type: flag, about: whether the notice holds all that it must}
      deadline: {type: date, about: the last day for the notice}
      in_time: {type: flag, about: whether the notice was in time}
      notify_by: {type: date, about: the last day for the TSOs to tell the parties affected}
      assess_by: {type: date, about: the last day for the TSOs to assess materiality}
      meet_by: {type: date, about: the last day for the parties to hold a first meeting}
      negotiate_until: {type: date, about: the last day for the parties to negotiate}
      refer_by: {type: date, about: the last day for a party to refer the dispute to the board}
      agree_board_by: {type: date, about: the last day for the parties to agree on the board}
      appoint_by: {type: date, about: the last day for the board to be appointed}
      decide_by: {type: date, about: the last day for the board to decide}
      object_by: {type: date, about: the last day for a party to give a Notice of Dissatisfaction}

  price_change:
    about: one category's price, as published and as corrected
    facts:
      published_price: {type: EUR, about: the published price}
      corrected_price: {type: EUR, about: the price with the corrections, if_missing: the corrected price is not known}
    results:
      change_percent: {type: number, about: the change in per cent}
      threshold: {type: EUR, about: the change that must be passed}
      material: {type: flag, about: whether the change passes the threshold}

  money_change:
    about: what the corrections are worth
    facts:
      change_eur: {type: EUR, about: the change in the money concerned, if_missing: a line behind the change is not known}
      materiality_eur: {type: EUR, about: the materiality threshold, if_missing: the dispute file gives no `materiality_eur`}
    results:
      material: {type: flag, about: whether the change passes the threshold}

parameters:
  - name: pricing_dispute_days
    title: Working Days in which to dispute a price
    type: count
    values: [{value: 5, clause: SSC-3.4.2, status: draft}]
  - name: settlement_dispute_days
    title: Working Days in which to dispute the answer to a Settlement Query
    type: count
    values: [{value: 5, clause: SSC-3.4.2, status: draft}]
  - name: general_dispute_days
    title: Working Days, from learning of an event, in which to dispute it
    type: count
    values: [{value: 20, clause: SSC-3.4.2, status: draft}]
  - name: long_stop_months
    title: Months after an event beyond which it cannot be disputed
    type: count
    values: [{value: 24, clause: SSC-3.4.2, status: draft}]
  - name: board_agreement_days
    title: Working Days after a referral for the parties to agree on the board
    type: count
    values: [{value: 10, clause: SSC-3.4.3.1, status: draft}]
  - name: nomination_days
    title: Further Working Days for each round of nominations
    type: count
    values: [{value: 5, clause: SSC-3.4.3.1, status: draft}]
  - name: price_materiality
    title: The share of a published price that a change must pass
    type: number
    at_least: 0
    values: [{value: 0.05, clause: SSC-3.4.3.2, status: assumed}]
  - name: dispute_notification_days
    title: Working Days for the TSOs to tell the parties affected
    type: count
    at_least: 0
    values:
      - {value: 5, clause: SSC-3.4.7, status: draft}
  - name: assessment_days
    title: Working Days for the TSOs to assess materiality
    type: count
    at_least: 0
    values:
      - {value: 5, clause: SSC-3.4.3.2, status: draft}
  - name: first_meeting_days
    title: Working Days until the parties first meet
    type: count
    at_least: 0
    values:
      - {value: 10, clause: SSC-3.4.7, status: draft}
  - name: negotiation_days
    title: Working Days of negotiation after the first meeting
    type: count
    at_least: 0
    values:
      - {value: 10, clause: SSC-3.4.3.1, status: draft}
  - name: referral_days
    title: Further Working Days in which to refer a dispute
    type: count
    at_least: 0
    values:
      - {value: 20, clause: SSC-3.4.3.1, status: draft}
  - name: decision_days
    title: Working Days for a board to decide between two parties
    type: count
    at_least: 0
    values:
      - {value: 30, clause: SSC-3.4.4, status: draft}
  - name: large_decision_days
    title: Working Days for a board to decide among more than two parties
    type: count
    at_least: 0
    values:
      - {value: 40, clause: SSC-3.4.4, status: draft}
  - name: dissatisfaction_days
    title: Working Days to give a Notice of Dissatisfaction
    type: count
    at_least: 0
    values:
      - {value: 15, clause: SSC-3.4.4, status: draft}

readings:
  - name: working_day
    clause: [SSC-3.4.2, SSC-4.2]
    question: Deadlines are in Working Days, which the Code does not define.
    default: both_jurisdictions
    choices:
      both_jurisdictions: >
        A weekday that is not a public holiday in Ireland or in Northern Ireland. Counting starts on the
        day after the event, and the last day is in time.
    why: A party in either jurisdiction then has the full number of its own working days.
  - name: materiality_test
    clause: SSC-3.4.3.2
    question: The Code sets no threshold for DASSA, nor what a change is measured against.
    default: share_of_published
    choices:
      share_of_published: >
        A pricing dispute is material if any category's price changes by more than the threshold's share
        of its published price. For other disputes the dispute file gives a sum, which the change for
        the party that raises it must pass; if it names no party, the largest change for any.
    why: It is the balancing market's test, which the Code says will apply in a similar way.
  - name: dispute_timetable
    clause: [SSC-3.4.3.1, SSC-3.4.3.2]
    question: Each step runs from the one before, whose date may not be known yet, and a board may be appointed by several routes.
    default: latest_dates
    choices:
      latest_dates: >
        A step that has not happened is taken on its last day. The board is three members nominated by
        the parties; if the panel's chair must step in, it takes up to ten Working Days more.
    why: It gives the last day by which each party must be ready.
  - name: dispute_kind
    clause: [SSC-3.4.2, SSC-3.4.3.2]
    question: Each kind of dispute has its own limit, and the Code does not say who decides the kind.
    default: by_substance
    choices:
      by_substance: >
        One whose corrections move a price is a pricing dispute, and one that follows a Settlement Query is a
        settlement dispute, whatever its label. No other kind changes a published price.
    why: A general dispute is one of neither kind, and the longer limit is for errors that leave prices alone.
  - name: long_stop_start
    clause: [SSC-3.4.2, SSC-3.4.3.2]
    question: Settlement errors may be put right for two years, and the Code does not say from when, or until what step.
    default: statement_to_query
    choices:
      statement_to_query: >
        The time runs from the month's invoice if the case has it, and otherwise from the earliest trading day in
        dispute, or from any earlier event that the notice names. A Settlement Query raised within it is enough.
    why: The Code speaks of errors found after statements are published, and a slow answer should not bar a party.

rules:
  - id: dispute.kind
    clause: [SSC-3.4.2, SSC-3.4.3.2]
    status: draft
    title: A dispute is of the kind that its matter makes it
    for_each: dispute
    define:
      treated_as: >
        "pricing" if logged_as_pricing or moves_price
        else "settlement" if stated_type == "general" and (query_answered or query_unresolved)
        else stated_type
    readings: dispute_kind
    examples:
      - {given: {stated_type: general, moves_price: true}, gives: {treated_as: pricing}}
      - {given: {stated_type: general, logged_as_pricing: false, moves_price: false, query_answered: true}, gives: {treated_as: settlement}}

  - id: dispute.deemed
    clause: SSC-3.4.2
    status: draft
    title: A dispute arises with no notice where the TSOs leave a Settlement Query unresolved
    for_each: dispute
    define:
      deemed: dispute_type == "settlement" and query_unresolved
    examples:
      - {given: {dispute_type: settlement, query_unresolved: true}, gives: {deemed: true}}
      - {given: {dispute_type: pricing, query_unresolved: true}, gives: {deemed: false}}

  - id: dispute.long-stop
    clause: [SSC-3.4.3.2, SSC-3.4.2]
    status: draft
    title: No error is taken up after the long stop
    for_each: dispute
    define:
      long_stop: months_after(occurred_on, long_stop_months)
      within_long_stop: >
        raised_on <= long_stop
        or (dispute_type == "settlement" and (queried_on <= long_stop or (query_answered and response_on <= long_stop)))
    readings: long_stop_start
    examples:
      - {given: {occurred_on: 2027-06-15, raised_on: 2029-06-15}, gives: {within_long_stop: true}}
      - {given: {dispute_type: settlement, occurred_on: 2027-06-15, raised_on: 2029-07-02, queried_on: 2029-06-15}, gives: {within_long_stop: true}}
      - {given: {dispute_type: settlement, occurred_on: 2027-06-15, raised_on: 2029-07-02, queried_on: 2029-06-16, query_answered: false}, gives: {within_long_stop: false}}

  - id: dispute.lapse
    clause: [SSC-3.4.3.1, SSC-3.4.7]
    status: draft
    title: A referral has a time limit, and a general dispute that misses it stands withdrawn
    for_each: dispute
    define:
      referred_late: given(seen_on) and seen_on > refer_by and steps_dated
      withdrawn: dispute_type == "general" and referred_late
    examples:
      - {given: {dispute_type: general, first_meeting_on: 2027-09-03, seen_on: 2027-10-15}, gives: {withdrawn: false}}
      - {given: {dispute_type: general, first_meeting_on: 2027-09-03, seen_on: 2027-10-16, steps_dated: true}, gives: {withdrawn: true}}
      - {given: {dispute_type: general, first_meeting_on: 2027-09-03, seen_on: 2027-10-16}, gives: {withdrawn: missing}}

  - id: dispute.notice
    clause: SSC-3.4
    status: draft
    title: A notice gives its details and clauses, documents, counterparties, a time to negotiate and the remedy sought
    for_each: dispute
    define:
      complete: missing_items == 0 or deemed
    examples:
      - {given: {missing_items: 0}, gives: {complete: true}}
      - {given: {missing_items: 1, deemed: false}, gives: {complete: false}}
      - {given: {missing_items: 1, deemed: true}, gives: {complete: true}}

  - id: dispute.general-deadline
    clause: [SSC-3.4.2, SSC-3.4.7]
    status: draft
    title: A general dispute is raised soon after the party learns of the event, and within the long stop
    for_each: dispute
    define:
      deadline: min(working_day(aware_on, general_dispute_days), long_stop)
    readings: working_day
    examples:
      - {given: {dispute_type: general, aware_on: 2027-09-03, occurred_on: 2027-06-15}, gives: {deadline: 2027-10-01}}
      - {given: {dispute_type: general, aware_on: 2029-06-11, occurred_on: 2027-06-15}, gives: {deadline: 2029-06-15}}

  - id: dispute.pricing-deadline
    clause: SSC-3.4.2
    status: draft
    title: A pricing dispute is raised soon after the price is published
    exception_to: dispute.general-deadline
    when: dispute_type == "pricing"
    define:
      deadline: working_day(published_on, pricing_dispute_days)
    readings: working_day
    examples:
      - {given: {dispute_type: pricing, published_on: 2027-07-08}, gives: {deadline: 2027-07-16}}

  - id: dispute.settlement-deadline
    clause: SSC-3.4.2
    status: draft
    title: A settlement dispute is raised soon after the TSOs answer the query
    exception_to: dispute.general-deadline
    when: dispute_type == "settlement"
    define:
      deadline: working_day(response_on, settlement_dispute_days)
    readings: working_day
    examples:
      - {given: {dispute_type: settlement, response_on: 2027-03-12}, gives: {deadline: 2027-03-22}}

  - id: dispute.in-time
    clause: SSC-3.4.2
    status: draft
    title: A dispute is in time if any notice that it needs met its deadline, and it is neither too old nor withdrawn
    for_each: dispute
    define:
      in_time: (deemed or raised_on <= deadline) and (dispute_type != "settlement" or within_long_stop) and not withdrawn
    examples:
      - {given: {dispute_type: pricing, raised_on: 2027-07-16, deadline: 2027-07-16}, gives: {in_time: true}}
      - {given: {dispute_type: pricing, raised_on: 2027-07-17, deadline: 2027-07-16}, gives: {in_time: false}}
      - {given: {dispute_type: settlement, query_unresolved: true, within_long_stop: true}, gives: {in_time: true}}
      - {given: {dispute_type: settlement, query_unresolved: true, within_long_stop: false}, gives: {in_time: false}}

  - id: dispute.first-steps
    clause: [SSC-3.4.7, SSC-3.4.3.2]
    status: draft
    title: The first steps run from the notice
    for_each: dispute
    define:
      notify_by: working_day(raised_on, dispute_notification_days)
      meet_by: max(working_day(raised_on, first_meeting_days), meeting_extended_until if given(meeting_extended_until) else raised_on)
    examples:
      - {given: {raised_on: 2027-09-03}, gives: {notify_by: 2027-09-10, meet_by: 2027-09-17}}

  - id: dispute.assessment
    clause: SSC-3.4.3.2
    status: draft
    title: The TSOs assess materiality soon after the notice
    for_each: dispute
    define:
      assess_by: working_day(raised_on, assessment_days)
    examples:
      - {given: {raised_on: 2027-09-03}, gives: {assess_by: 2027-09-10}}

  - id: dispute.referral
    clause: SSC-3.4.3.1
    status: draft
    title: Negotiation, referral and appointment each run from the step before
    for_each: dispute
    define:
      negotiate_until: working_day(first_meeting_on if given(first_meeting_on) else meet_by, negotiation_days)
      refer_by: max(working_day(negotiate_until, referral_days), referral_extended_until if given(referral_extended_until) else negotiate_until)
      agree_board_by: working_day(referred_on if given(referred_on) else refer_by, board_agreement_days)
      appoint_by: working_day(agree_board_by, 2 * nomination_days)
    readings: dispute_timetable
    examples:
      - {given: {first_meeting_on: 2027-09-03}, gives: {negotiate_until: 2027-09-17, refer_by: 2027-10-15}}
      - {given: {referred_on: 2027-09-03}, gives: {agree_board_by: 2027-09-17, appoint_by: 2027-10-01}}

  - id: dispute.decision
    clause: SSC-3.4.4
    status: draft
    title: The board's time runs from its appointment, and is longer for more than two parties
    for_each: dispute
    define:
      usual_decision_day: working_day(appointed_on if given(appointed_on) else appoint_by, decision_days if parties <= 2 else large_decision_days)
      decide_by: max(usual_decision_day, decision_extended_until) if given(decision_extended_until) else usual_decision_day
      object_by: working_day(decided_on if given(decided_on) else decide_by, dissatisfaction_days)
    meaning: {usual_decision_day: The last day for a decision with no extension}
    readings: dispute_timetable
    examples:
      - {given: {appointed_on: 2027-09-03, parties: 2}, gives: {decide_by: 2027-10-15}}
      - {given: {appointed_on: 2027-09-03, parties: 3}, gives: {decide_by: 2027-11-01}}
      - {given: {decided_on: 2027-09-03}, gives: {object_by: 2027-09-24}}

  - id: dispute.price-materiality
    clause: SSC-3.4.3.2
    status: draft
    title: A price is reopened only if it would change by more than the threshold
    for_each: price_change
    define:
      change_percent: round(100 * (corrected_price - published_price) / abs(published_price), 4)
      threshold: price_materiality * abs(published_price)
      material: abs(corrected_price - published_price) > threshold
    meaning: {change_percent: The change in per cent, threshold: The threshold for this price}
    readings: materiality_test
    examples:
      - {given: {published_price: 20, corrected_price: 21}, gives: {material: false, change_percent: 5}}
      - {given: {published_price: 20, corrected_price: 18.99}, gives: {material: true}}
      - {given: {published_price: 0, corrected_price: 0.01}, gives: {material: true}}
      - {given: {published_price: 0, corrected_price: 0}, gives: {material: false}}

  - id: dispute.money-materiality
    clause: SSC-3.4.3.2
    status: draft
    title: Any other error is put right only if it passes the materiality threshold
    for_each: money_change
    define:
      material: abs(change_eur) > materiality_eur
    readings: materiality_test
    examples:
      - {given: {change_eur: -100.01, materiality_eur: 100}, gives: {material: true}}
      - {given: {change_eur: 100, materiality_eur: 100}, gives: {material: false}}
      - {given: {change_eur: 100}, gives: {material: missing}}
