# Records of who sits on the Modifications Committee, of proposals to it, and of prices reopened after a dispute.

stage: procedure

subjects:
  appointment:
    about: one appointment to the Modifications Committee
    stage: procedure
    facts:
      matter: {type: text, about: the appointment, table: committee_appointments}
      seat: {type: seat, about: whom the member represents, table: committee_appointments}
      by_sem_committee: {type: flag, about: "for the chair, whether the SEM Committee made it", table: committee_appointments}
      licence_applies: {type: flag, about: whether the appointor's activity needs a licence, table: committee_appointments}
      licence_held: {type: flag, about: whether that licence is held, table: committee_appointments}
      nominees: {type: count, about: the nominees that the appointor put up for election, table: committee_appointments}
      alternates: {type: count, about: the alternates that it put up, table: committee_appointments}

  proposal:
    about: one Modification Proposal that the Secretariat accepted
    stage: procedure
    facts:
      matter: {type: text, about: the proposal, table: modification_proposals}
      accepted_on: {type: date, about: when it was accepted, table: modification_proposals}
      on_template: {type: flag, about: whether it is on the TSOs' template, table: modification_proposals}
      provisional: {type: flag, about: whether it is provisional, table: modification_proposals}
      draft_text: {type: flag, about: whether it has the text of the change, table: modification_proposals}
      from_party: {type: flag, about: whether its proposer is a Party, table: modification_proposals}
      rights_waived: {type: flag, about: whether the proposer had licensed its rights and waived its moral rights by then, table: modification_proposals}
      voted_on: {type: date, about: "when the Committee voted, if it has", optional: true, table: modification_proposals}
      votes: {type: count, about: the votes cast, table: modification_proposals}
      group_from: {type: date, about: "when a working group was set up, if one was", optional: true, table: modification_proposals}
      group_until: {type: date, about: "when it finished, if it has", optional: true, table: modification_proposals}
      group_reports: {type: count, about: the meetings to which it reported, table: modification_proposals}
      sent_on: {type: date, about: "when the proposal went to the regulators, if it has", optional: true, table: modification_proposals}
      sent_with_views: {type: flag, about: whether the original and the Committee's views went with it, table: modification_proposals}
      voters: {type: count, about: the Committee's members on the day of the vote, if_missing: "`committee_members` has no list by the day of the vote"}
      group_meetings: {type: count, about: the Committee's meetings while the group was at work, if_missing: "the case has no `committee_meetings`, or `group_from` is not given"}

  reopening:
    about: a repricing after a dispute, shown by the price that moved by the greatest share
    stage: procedure
    facts:
      matter: {type: text, about: the dispute, table: reopened_prices}
      first_price_eur: {type: EUR/MW, about: the price as first published, table: reopened_prices}
      new_price_eur: {type: EUR/MW, about: the price after reopening, table: reopened_prices}
      board_directed: {type: flag, about: whether a board or a court directed it, table: reopened_prices}

parameters:
  - name: nominee_limit
    title: Most nominees, and most alternates, that one participant may put up
    type: count
    at_least: 0
    values: [{value: 1, clause: SSC-3.3.1, status: draft}]

rules:
  - id: appointment.chair
    clause: SSC-3.3.1
    status: draft
    title: The SEM Committee appoints the chair
    for_each: appointment
    declared: true
    when: seat == "chair"
    require: by_sem_committee
    otherwise: "in {matter}, the chair was not appointed by the SEM Committee"
    examples:
      - {given: {seat: storage}, holds: true}
      - {given: {seat: chair, by_sem_committee: false}, holds: false}

  - id: appointment.licence
    clause: SSC-3.3.1
    status: draft
    title: A member holds a relevant licence, where one applies
    for_each: appointment
    declared: true
    require: licence_held or not licence_applies
    otherwise: "in {matter}, a licence is needed and none is held"
    examples:
      - {given: {licence_applies: false}, holds: true}
      - {given: {licence_applies: true, licence_held: false}, holds: false}

  - id: appointment.nominees
    clause: SSC-3.3.1
    status: draft
    title: A participant puts up at most one nominee and one alternate
    for_each: appointment
    require: nominees <= nominee_limit and alternates <= nominee_limit
    otherwise: "in {matter}, the appointor put up {nominees} nominee(s) and {alternates} alternate(s)"
    examples:
      - {given: {nominees: 1, alternates: 1}, holds: true}
      - {given: {nominees: 2}, holds: false}

  - id: proposal.form
    clause: [SSC-3.3.3, SSC-3.3.4]
    status: draft
    title: A proposal is on the template, and has draft text unless it is provisional
    for_each: proposal
    declared: true
    require: on_template and (draft_text or provisional)
    otherwise: "{matter} is not on the template, or lacks draft text"
    examples:
      - {given: {on_template: true, draft_text: false, provisional: true}, holds: true}
      - {given: {on_template: true, draft_text: false, provisional: false}, holds: false}

  - id: proposal.rights
    clause: SSC-3.3.5
    status: draft
    title: A proposer that is not a Party licenses its rights before its proposal is accepted
    for_each: proposal
    declared: true
    require: from_party or rights_waived
    otherwise: "{matter} was accepted from outside the Code with no licence and waiver"
    examples:
      - {given: {from_party: true}, holds: true}
      - {given: {from_party: false, rights_waived: false}, holds: false}

  - id: proposal.in-order
    clause: SSC-3.3.4
    status: draft
    title: A proposal is accepted, then considered, and only then sent to the regulators
    for_each: proposal
    when: given(voted_on) or given(group_from) or given(sent_on)
    require: >
      (not given(voted_on) or accepted_on <= voted_on)
      and (not given(group_from) or accepted_on <= group_from <= (group_until if given(group_until) else group_from))
      and (not given(sent_on) or (voted_on <= sent_on and (not given(group_from) or group_from <= sent_on)
      and (not given(group_until) or group_until <= sent_on)))
    otherwise: "the dates of {matter} run backwards: it is accepted before any vote or working group, and sent on after them"
    examples:
      - {given: {accepted_on: 2027-09-03, voted_on: 2027-09-03, sent_on: 2027-09-03}, holds: true}
      - {given: {accepted_on: 2027-09-03, voted_on: 2027-09-06, sent_on: 2027-09-03}, holds: false}
      - {given: {accepted_on: 2027-09-03, group_from: 2027-09-06, group_until: 2027-09-03}, holds: false}
      - {given: {accepted_on: 2027-09-03, sent_on: 2027-09-03}, holds: unchecked}

  - id: proposal.votes
    clause: SSC-3.3.4
    status: draft
    title: Each member has one vote
    for_each: proposal
    when: given(voted_on)
    require: votes <= voters
    otherwise: "{votes} votes were cast on {matter}, by a committee of {voters}"
    published: votes
    expected: voters
    examples:
      - {given: {voted_on: 2027-09-03, votes: 16, voters: 16}, holds: true}
      - {given: {voted_on: 2027-09-03, votes: 17, voters: 16}, holds: false}

  - id: proposal.working-group
    clause: SSC-3.3.4
    status: draft
    title: A working group reports to every meeting of the Committee
    for_each: proposal
    when: given(group_from) or given(group_until)
    require: group_reports >= group_meetings
    otherwise: "the working group on {matter} reported to {group_reports} of {group_meetings} meetings"
    published: group_reports
    expected: group_meetings
    examples:
      - {given: {group_from: 2027-09-03, group_reports: 2, group_meetings: 2}, holds: true}
      - {given: {group_from: 2027-09-03, group_reports: 1, group_meetings: 2}, holds: false}

  - id: proposal.views
    clause: [SSC-3.3.4, SSC-3.3]
    status: draft
    title: The regulators get the original proposal with the Committee's views
    for_each: proposal
    declared: true
    when: given(sent_on)
    require: sent_with_views
    otherwise: "{matter} went to the regulators without the original or the Committee's views"
    examples:
      - {given: {sent_on: 2027-09-03, sent_with_views: true}, holds: true}
      - {given: {sent_on: 2027-09-03, sent_with_views: false}, holds: false}

  - id: dispute.reopened-only-if-material
    clause: SSC-3.4.3.2
    status: draft
    title: The TSOs reopen a price only where the change passes the threshold
    for_each: reopening
    require: abs(new_price_eur - first_price_eur) > price_materiality * abs(first_price_eur) or board_directed
    otherwise: "in {matter}, the TSOs reopened a price of {first_price_eur} for a change to {new_price_eur}, which is not material"
    published: new_price_eur
    expected: first_price_eur
    readings: materiality_test
    examples:
      - {given: {first_price_eur: 20, new_price_eur: 21.01}, holds: true}
      - {given: {first_price_eur: 20, new_price_eur: 21, board_directed: false}, holds: false}
