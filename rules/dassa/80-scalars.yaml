# The two performance scalars, by unit, service, direction and month.

stage: settlement

subjects:
  incident:
    about: a performance incident in an auction's period that the case holds
    includes: auction
    facts:
      unit: {type: text, about: the providing unit}
      q: {type: number, about: its score, table: incidents}
      confirmed_mw: {type: MW, about: the unit's confirmed volume in that period}
      provided_mw: {type: MW, about: the part of it that was available}
      assigned_mw: {type: MW, about: its RAD assignment in that period}
    results:
      counts: {type: flag, about: whether the incident counts toward the event scalar}

  performance_month:
    about: one month of a unit's record, seen from a settlement month
    facts:
      month_back: {type: month_back, about: how far the month lies before the settlement month}
      confirmed_mw: {type: MW, about: the volume confirmed in the month's periods}
      unavailable_mw: {type: MW, about: the part of it that was unavailable and not exempt}
      incidents: {type: count, about: the month's performance incidents}
      q_total: {type: number, about: the sum of their scores}
    results:
      weighted_share: {type: number, about: the month's availability times its weight}
      share_weight: {type: number, about: that weight}
      weighted_k: {type: number, about: the month's incident factor times its weight}

  availability_record:
    about: a unit's months together
    facts:
      weighted_shares: {type: number, about: the sum of the weighted monthly availabilities}
      share_weights: {type: number, about: the sum of their weights}
    results:
      average_availability: {type: number, about: the weighted average}

  scalars:
    about: a unit's scalars for one product and month
    includes: availability_record
    facts:
      average_root: {type: number, about: the cube root of the weighted average}
      weighted_ks: {type: number, about: the sum of the weighted monthly incident factors}
    results:
      availability_scalar: {type: number, about: the availability scalar}
      event_scalar: {type: number, about: the event scalar}

  published_scalar:
    about: the scalars published for one unit, product and month
    stage: settlement
    facts:
      unit: {type: text, about: the providing unit}
      category: {type: text, about: the month}
      published_availability: {type: number, about: the published availability scalar, table: published_scalars}
      published_event: {type: number, about: the published event scalar, table: published_scalars}
      availability_scalar:
        type: number
        about: the availability scalar
        if_missing: a missing FPN, availability or award in these months leaves the availability scalar open
      event_scalar:
        type: number
        about: the event scalar
        if_missing: it is not known whether the unit held anything at the time of an incident

  scalar_list:
    about: the units with confirmed volume in a month, set against the published scalars
    stage: settlement
    facts:
      category: {type: text, about: the month}
      left_out: {type: text, about: the units and products with no row, optional: true}

parameters:
  - name: availability_weight
    title: Weight of a month in the availability factor
    type: number
    per: month_back
    at_least: 0
    values:
      - {value: {M: 1, M-1: 0.8, M-2: 0.6, M-3: 0.4, M-4: 0.2}, clause: PS-8.8.3.2, status: proposed}
  - name: availability_lower
    title: Availability factor at or below which the scalar is 0
    type: number
    values:
      - {value: 0.50, clause: PS-8.8.3.3, status: proposed}
  - name: availability_upper
    title: Availability factor above which the scalar is 1
    type: number
    values:
      - {value: 0.97, clause: PS-8.8.3.3, status: proposed}
  - name: event_weight
    title: Weight of a month in the event scalar
    type: number
    per: month_back
    at_least: 0
    values:
      - {value: {M: 1, M-1: 0.5, M-3: 0, M-4: 0}, clause: PS-8.9.2.4, status: proposed}
      - {value: {M-2: 0.1}, clause: PS-8.9.2.4, status: assumed}
  - name: scalar_tolerance
    title: How far a published availability scalar may be from the true one, as it is printed to fewer places
    type: number
    tolerance: true
    at_least: 0
    values:
      - {value: 0.00005, clause: PS-8.8.3.3, status: assumed}

readings:
  - name: availability_factor_form
    clause: PS-8.8.3.1
    question: The prose calls the factor a weighted average, and the printed formula takes its cube root.
    default: weighted_average
    choices:
      weighted_average: The weighted average, with no root.
      cube_root: Its cube root, as printed.
    why: The stated tolerance of 3%, and the zero at an average of 0.5, are true only without the root.
  - name: scalar_months
    clause: [PS-8.8.3.1, PS-8.9.2.3]
    question: The paper does not say what a scalar is kept for, or what an empty month counts as.
    default: by_product_and_month
    choices:
      by_product_and_month: >
        A unit has scalars for each product, in each month to which a trading day's date belongs,
        from `history` and all of the case's periods in that month. A month with nothing confirmed is
        fully available, and one with no incident has a factor of 0. Exempt volume stays in the
        confirmed total. The availability scalar is carried to twelve places.
    why: Each product has its own orders, and a unit should not be marked down for a month in which it held none.
  - name: incident_holder
    clause: [PS-8.9.2.3, PS-8.9.2.8]
    question: Delivery is scored only on volume that is confirmed or assigned, and a case shows that only for its own periods.
    default: where_the_case_shows
    choices:
      where_the_case_shows: >
        In an auction that the case holds, an incident counts only against a unit with confirmed or assigned volume.
        Any other incident is taken as given.
    why: Nothing was expected of a unit that held nothing.
  - name: availability_incentive
    clause: [PS-8.8.2, PS-8.8.6]
    question: The consultation offers a scalar or a one-off penalty for unavailability.
    default: scalar
    choices:
      scalar: The availability scalar, with compensation.
      one_off_penalty: A multiple of the compensation, in place of both. The case gives `availability_penalty_factor`.
    why: The operators prefer it.
  - name: delivery_incentive
    clause: [PS-8.9.1, PS-8.9.5]
    question: The consultation offers a scalar or a one-off penalty for failing to deliver, and gives the penalty no volume.
    default: scalar
    choices:
      scalar: The event scalar.
      one_off_penalty: >
        A multiple of the compensation on the volume provided, times the period's worst incident score,
        in place of the scalar. The case gives `delivery_penalty_factor`.
    why: The operators prefer it.

rules:
  - id: scalar.monthly-record
    clause: [PS-8.8.3.1, PS-8.9.2.3]
    status: proposed
    title: A month's record is its history and all of the case's periods and incidents in it
    computed_by: engine/markets/dassa/settlement/scalars.py:Scalars
    method: >
      Adds up each unit's confirmed and unavailable volume over the whole case, whatever is selected.
      Where some is not known, the scalar is worked out at both extremes, and is known only if they agree.
      Where unpublished awards or trades tie, a figure within the range that they allow is unchecked.
    readings: scalar_months
    tests: tests/engine/markets/dassa/settlement/test_scalars.py::test_a_later_period_counts_whatever_is_selected

  - id: scalar.incident-of-holder
    clause: [PS-8.9.2.3, PS-8.9.2.8]
    status: proposed
    title: An incident counts only against a unit with confirmed or assigned volume
    for_each: incident
    define:
      counts: confirmed_mw > 0 or assigned_mw > 0
    readings: incident_holder
    examples:
      - {given: {confirmed_mw: 5}, gives: {counts: true}}
      - {given: {confirmed_mw: 0, assigned_mw: 5}, gives: {counts: true}}
      - {given: {confirmed_mw: 0, assigned_mw: 0}, gives: {counts: false}}

  - id: scalar.monthly-availability
    clause: [PS-8.8.3.1, PS-8.8.3.2]
    status: proposed
    title: A month's availability is the share of confirmed volume that was not unavailable
    for_each: performance_month
    define:
      share_weight: availability_weight[month_back]
      weighted_share: round((1 if confirmed_mw == 0 else 1 - unavailable_mw / confirmed_mw) * availability_weight[month_back], 15)
    readings: scalar_months
    examples:
      - {given: {month_back: M-1, confirmed_mw: 200, unavailable_mw: 50}, gives: {weighted_share: 0.6, share_weight: 0.8}}
      - {given: {month_back: M-4, confirmed_mw: 0, unavailable_mw: 0}, gives: {weighted_share: 0.2}}

  - id: scalar.average-availability
    clause: PS-8.8.3.1
    status: proposed
    title: The months' availabilities are averaged by their weights
    for_each: availability_record
    define:
      average_availability: round(weighted_shares / share_weights, 15)
    examples:
      - {given: {weighted_shares: 2.7, share_weights: 3}, gives: {average_availability: 0.9}}

  - id: scalar.availability
    clause: [PS-8.8.3.3, PS-8.8.3.1]
    status: proposed
    title: The availability scalar rises in a straight line from 0 to 1 between two limits of the factor
    for_each: scalars
    define:
      availability_factor: average_availability if availability_factor_form == "weighted_average" else average_root
      availability_scalar: >
        1 if availability_factor > availability_upper
        else 0 if availability_factor <= availability_lower
        else round((availability_factor - availability_lower) / (availability_upper - availability_lower), 12)
    meaning: {availability_factor: The availability factor}
    examples:
      - {given: {average_availability: 0.97}, gives: {availability_scalar: 1}}
      - {given: {average_availability: 0.735}, gives: {availability_scalar: 0.5}}
      - {given: {average_availability: 0.5}, gives: {availability_scalar: 0}}
      - {given: {average_root: 0.735}, set: {availability_factor_form: cube_root}, gives: {availability_scalar: 0.5}}

  - id: scalar.no-availability-scalar
    clause: PS-8.8.6
    status: proposed
    title: Under the one-off availability penalty there is no availability scalar
    exception_to: scalar.availability
    when: availability_incentive == "one_off_penalty"
    define:
      availability_scalar: 1
    examples:
      - {given: {average_availability: 0.5}, set: {availability_incentive: one_off_penalty}, gives: {availability_scalar: 1}}

  - id: scalar.monthly-incidents
    clause: [PS-8.9.2.3, PS-8.9.2.4, PS-8.9.2.5]
    status: proposed
    title: A month's incident factor is the average score of its incidents, to two places
    for_each: performance_month
    define:
      weighted_k: 0 if incidents == 0 else round(q_total / incidents, 2) * event_weight[month_back]
    readings: [scalar_months, rounding]
    examples:
      - {given: {month_back: M-1, incidents: 3, q_total: 1}, gives: {weighted_k: 0.165}}
      - {given: {month_back: M, incidents: 0, q_total: 0}, gives: {weighted_k: 0}}

  - id: scalar.event
    clause: [PS-8.9.2.5, PS-8.9.2.2]
    status: proposed
    title: The event scalar is 1 less the weighted incident factors, to two places and never below 0
    for_each: scalars
    define:
      event_scalar: round(max(1 - weighted_ks, 0), 2)
    readings: rounding
    examples:
      - {given: {weighted_ks: 0.165}, gives: {event_scalar: 0.84}}
      - {given: {weighted_ks: 1.5}, gives: {event_scalar: 0}}

  - id: scalar.no-event-scalar
    clause: PS-8.9.5
    status: proposed
    title: Under the one-off delivery penalty there is no event scalar
    exception_to: scalar.event
    when: delivery_incentive == "one_off_penalty"
    define:
      event_scalar: 1
    examples:
      - {given: {weighted_ks: 1}, set: {delivery_incentive: one_off_penalty}, gives: {event_scalar: 1}}

  - id: scalar.published-availability
    clause: PS-8.8.3.3
    status: proposed
    title: A published availability scalar is the one that the record gives
    for_each: published_scalar
    require: abs(published_availability - availability_scalar) <= scalar_tolerance
    otherwise: >
      the availability scalar of {unit} for {category} is published as {published_availability},
      but its record gives {availability_scalar}
    published: published_availability
    expected: availability_scalar
    examples:
      - {given: {published_availability: 0.8511, availability_scalar: 0.851063829787}, holds: true}
      - {given: {published_availability: 0.85, availability_scalar: 0.851063829787}, holds: false}

  - id: scalar.published-event
    clause: PS-8.9.2.5
    status: proposed
    title: A published event scalar is the one that the incidents give
    for_each: published_scalar
    require: published_event == event_scalar
    otherwise: the event scalar of {unit} for {category} is published as {published_event}, but its incidents give {event_scalar}
    published: published_event
    expected: event_scalar
    examples:
      - {given: {published_event: 0.84, event_scalar: 0.84}, holds: true}
      - {given: {published_event: 0.83, event_scalar: 0.84}, holds: false}

  - id: scalar.every-holder
    clause: [PS-8.8.3.3, PS-8.9.2.5]
    status: assumed
    title: A holder with no published scalars is noted, as no source says that they must be published
    for_each: scalar_list
    require: not given(left_out)
    severity: note
    otherwise: "`published_scalars` has no row in {category} for {left_out}, so the rules' own scalars are used"
    examples:
      - {given: {}, holds: true}
      - {given: {left_out: IE_A POR up}, holds: false}
