# Matters that lapsed: the answer or the referral came late, and nothing more was done on it.

stage: procedure

rules:
  - id: log.lapsed
    clause: [SSC-4.2, SSC-4.3, SSC-3.4.3.1]
    status: draft
    title: A matter that is deemed withdrawn, and is taken no further, owes no more steps
    for_each: matter
    define:
      accession_lapsed: >
        given(accession_queried) and given(accession_clarified) and accession_clarified > accession_answer_due
        and not (given(accession_complete) or deed_shown or given(accession_effective))
      party_lapsed: >
        given(party_queried) and given(party_clarified) and party_clarified > working_day(party_queried, party_answer_days)
        and not (given(party_complete) or given(party_accepted))
      dispute_lapsed: >
        given(first_meeting) and given(referred) and referred > working_day(first_meeting, negotiation_days + referral_days)
        and not ((given(referral_extended_until) and referred <= referral_extended_until) or given(board_size_agreed)
        or given(members_nominated) or given(board_appointed) or given(large_board_appointed) or given(decided))
      query_dispute_lapsed: >
        given(settlement_query_answered) and given(dispute_served)
        and dispute_served > working_day(settlement_query_answered, settlement_dispute_days)
        and not (given(first_meeting) or given(referred) or given(board_size_agreed) or given(members_nominated)
        or given(board_appointed) or given(large_board_appointed) or given(decided))
      dissatisfaction_lapsed: >
        given(dissatisfaction_notified) and not given(court_started) and
        (given(decision_received) and dissatisfaction_notified > working_day(decision_received, dissatisfaction_days)
        if given(decided) and decided <= dissatisfaction_notified
        else (given(board_appointed) or given(large_board_appointed))
        and dissatisfaction_notified > working_day(board_time_ends, dissatisfaction_days))
    meaning:
      query_dispute_lapsed: The answer to a Settlement Query was disputed late, and the dispute went no further
      dissatisfaction_lapsed: The Notice of Dissatisfaction came late, and no court proceedings followed
      accession_lapsed: The applicant answered late, and the accession went no further
      party_lapsed: The Party answered late, and its registration went no further
      dispute_lapsed: The referral came late, and no board was set up
    readings: working_day
    examples:
      - {given: {party_queried: 2027-09-03, party_clarified: 2027-10-01}, gives: {party_lapsed: false}}
      - {given: {party_queried: 2027-09-03, party_clarified: 2027-10-02}, gives: {party_lapsed: true, accession_lapsed: false}}

  - id: accession.lapsed
    clause: SSC-4.2
    status: draft
    title: A late answer leaves an application to accede withdrawn
    for_each: matter
    when: accession_lapsed
    require: not accession_lapsed
    severity: note
    otherwise: "in {matter}, the answer came late, so the application stood withdrawn"
    examples:
      - {given: {accession_lapsed: false}, holds: true}
      - {given: {accession_lapsed: true}, holds: false}

  - id: registration.party-lapsed
    clause: SSC-4.3
    status: draft
    title: A late answer leaves an application to register withdrawn
    for_each: matter
    when: party_lapsed
    require: not party_lapsed
    severity: note
    otherwise: "in {matter}, the answer came late, so the application stood withdrawn"
    examples:
      - {given: {party_lapsed: false}, holds: true}
      - {given: {party_lapsed: true}, holds: false}

  - id: dispute.lapsed
    clause: SSC-3.4.3.1
    status: draft
    title: A late referral leaves a dispute withdrawn
    for_each: matter
    when: dispute_lapsed
    require: not dispute_lapsed
    severity: note
    otherwise: "in {matter}, the referral came late, so the dispute stood withdrawn"
    examples:
      - {given: {dispute_lapsed: false}, holds: true}
      - {given: {dispute_lapsed: true}, holds: false}

  - id: dispute.query-lapsed
    clause: SSC-3.4.2
    status: draft
    title: A late Notice of Dispute leaves the answer to a Settlement Query standing
    for_each: matter
    when: query_dispute_lapsed
    require: not query_dispute_lapsed
    severity: note
    otherwise: "in {matter}, the Notice of Dispute came late, so the answer stood"
    examples:
      - {given: {query_dispute_lapsed: false}, holds: true}
      - {given: {query_dispute_lapsed: true}, holds: false}

  - id: dispute.dissatisfaction-lapsed
    clause: SSC-3.4.4
    status: draft
    title: A late Notice of Dissatisfaction has no effect
    for_each: matter
    when: dissatisfaction_lapsed
    require: not dissatisfaction_lapsed
    severity: note
    otherwise: "in {matter}, the Notice of Dissatisfaction came late, so it had no effect"
    examples:
      - {given: {dissatisfaction_lapsed: false}, holds: true}
      - {given: {dissatisfaction_lapsed: true}, holds: false}
