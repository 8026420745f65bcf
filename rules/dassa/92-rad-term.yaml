# RAD's term and its extensions, from the dated log, and the results that must fall inside them.

stage: procedure

subjects:
  rad_term:
    about: a term of RAD, or an extension
    facts:
      term_starts: {type: date, about: its first trading day, table: term_starts, if_missing: the log does not say when this term of RAD began}
    results:
      term_ends: {type: date, about: its last trading day}

  rad_day:
    about: a trading day with published RAD results
    stage: procedure
    includes: rad_term
    facts:
      trading_day: {type: date, about: the trading day, table: rad_result}
      rad_began: {type: date, about: the first trading day of RAD's first term, optional: true, table: rad_began}
      rad_stopped: {type: date, about: the logged last day of RAD in this term, optional: true, table: rad_stopped}
    results:
      rad_in_term: {type: flag, about: whether RAD may be run for the day}

parameters:
  - name: rad_term_months
    title: Months in a term of RAD
    type: count
    at_least: 0
    values: [{value: 24, clause: SSC-9.1, status: draft}]
  - name: rad_review_months
    title: Most months between reviews of RAD
    type: count
    at_least: 0
    values: [{value: 24, clause: SSC-9.6.2, status: draft}]

rules:
  - id: rad.term-length
    clause: [SSC-9.1, SSC-9.6.2]
    status: draft
    title: A term of RAD lasts two years, and so does each extension
    for_each: rad_term
    define:
      term_ends: months_after(term_starts, rad_term_months) - 1
    examples:
      - {given: {term_starts: 2027-05-01}, gives: {term_ends: 2029-04-30}}

  - id: rad.days-covered
    clause: SSC-9.1
    status: draft
    title: RAD may be run from the start of a term to its end, or to an earlier last day
    for_each: rad_day
    define:
      rad_in_term: >
        (not given(rad_began) or rad_began <= trading_day) and trading_day <= term_ends
        and (not given(rad_stopped) or trading_day <= rad_stopped)
    examples:
      - {given: {term_starts: 2027-05-01, trading_day: 2029-04-30}, gives: {rad_in_term: true}}
      - {given: {term_starts: 2027-05-01, rad_stopped: 2028-04-30, trading_day: 2028-05-01}, gives: {rad_in_term: false}}
      - {given: {rad_began: 2027-05-01, trading_day: 2027-04-30}, gives: {rad_in_term: false}}

  - id: rad.in-term
    clause: [SSC-9.1, SSC-9.6.2]
    status: draft
    title: RAD has results only for days in its term or an extension
    for_each: rad_day
    require: rad_in_term
    otherwise: >
      RAD has results for {trading_day}, but the log has it
      {"start on" if given(rad_began) and trading_day < rad_began else "end on"}
      {rad_began if given(rad_began) and trading_day < rad_began
      else rad_stopped if given(rad_stopped) and trading_day > rad_stopped else term_ends}
    published: trading_day
    examples:
      - {given: {term_starts: 2027-05-01, trading_day: 2029-04-30}, holds: true}
      - {given: {term_starts: 2027-05-01, trading_day: 2029-05-01}, holds: false}
      - {given: {trading_day: 2029-05-01}, holds: unchecked}

  - id: rad.term
    clause: [SSC-9.1, SSC-9.6.2]
    status: draft
    title: RAD's last day is within its term, or an extension
    for_each: matter
    when: given(rad_last_day)
    require: rad_last_day < months_after(rad_term_from if given(rad_term_from) else rad_term_started, rad_term_months)
    otherwise: "in {matter}, the term's last trading day was {months_after(rad_term_from, rad_term_months) - 1}"
    published: rad_last_day
    expected: months_after(rad_term_from, rad_term_months) - 1
    examples:
      - {given: {rad_term_from: 2027-09-03, rad_last_day: 2029-09-02}, holds: true}
      - {given: {rad_term_from: 2027-09-03, rad_last_day: 2029-09-03}, holds: false}
      - {given: {rad_last_day: 2029-09-03}, holds: unchecked}

  - id: rad.extension
    clause: [SSC-9.6.2, SSC-9.1]
    status: draft
    title: RAD is extended only after a review, a recommendation and the SEM Committee's approval
    for_each: matter
    when: given(rad_extension_starts) or given(rad_extension_approved)
    require: >
      max(rad_reviewed, rad_extension_proposed) <= rad_extension_approved and (not given(rad_extension_starts) or
      (given(rad_reviewed) and given(rad_extension_proposed) and given(rad_extension_approved) and
      rad_extension_approved <= rad_extension_starts))
    otherwise: "in {matter}, RAD was extended without a review, a recommendation and then an approval"
    published: rad_extension_starts
    examples:
      - {given: {rad_reviewed: 2029-08-01, rad_extension_proposed: 2029-08-01, rad_extension_approved: 2029-09-03, rad_extension_starts: 2029-09-03}, holds: true}
      - {given: {rad_reviewed: 2029-08-01, rad_extension_proposed: 2029-08-01, rad_extension_approved: 2029-09-04, rad_extension_starts: 2029-09-03}, holds: false}
      - {given: {rad_extension_approved: 2029-09-03}, holds: unchecked}

  - id: rad.phase-out-plan
    clause: [SSC-9.6.2, SSC-9.6.1]
    status: draft
    title: A recommendation to extend RAD comes with a plan to phase it out
    for_each: matter
    when: given(rad_extension_proposed)
    require: given(rad_phase_out_planned) and rad_phase_out_planned <= rad_extension_proposed
    otherwise: "in {matter}, an extension was recommended with no plan to phase RAD out"
    published: rad_extension_proposed
    examples:
      - {given: {rad_phase_out_planned: 2027-09-03, rad_extension_proposed: 2027-09-03}, holds: true}
      - {given: {rad_phase_out_planned: 2027-09-03, rad_extension_proposed: 2027-09-02}, holds: false}
      - {given: {rad_extension_proposed: 2027-09-03}, holds: false}

  - id: rad.reviewed
    clause: SSC-9.6.2
    status: draft
    title: While RAD is extended, it is reviewed every two years
    for_each: matter
    when: >
      given(previous_rad_review) and not (given(rad_runs_until) and rad_runs_until <= months_after(previous_rad_review,
      rad_review_months))
    require: >
      (rad_reviewed if given(rad_reviewed) else log_ends) <= months_after(previous_rad_review, rad_review_months) or
      (may_be_unlogged and rad_reviewed <= months_after(previous_rad_review, rad_review_months))
    otherwise: "in {matter}, the next review of RAD was due by {months_after(previous_rad_review, rad_review_months)}"
    published: rad_reviewed
    expected: months_after(previous_rad_review, rad_review_months)
    readings: open_matters
    examples:
      - {given: {previous_rad_review: 2027-09-03, rad_reviewed: 2029-09-03}, holds: true}
      - {given: {previous_rad_review: 2027-09-03, rad_reviewed: 2029-09-04}, holds: false}
      - {given: {previous_rad_review: 2027-09-03, log_ends: 2029-09-04}, holds: unchecked}
      - {given: {previous_rad_review: 2027-09-03, rad_runs_until: 2029-09-03, log_ends: 2029-09-04}, holds: true}
