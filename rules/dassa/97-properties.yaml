# What `dassa rules prove` shows of the rules for every input, and the sources' own claims that it tests.

subjects:
  delivery_choice:
    about: a storage unit that is called on, and weighs failing to deliver against sitting out a grace period
    includes: scalars
    facts:
      scaled_income_eur: {type: EUR, about: the income that the event scalar will bear on}
      grace_income_eur: {type: EUR, about: the part of it that falls in the eight hours after a response}

properties:
  - id: caps-sum-to-the-total
    clause: PS-4.2.5.1
    title: The services' bid caps add up to the total cap
    for_each: auction
    claim: bid_cap["FFR"] + bid_cap["POR"] + bid_cap["SOR"] + bid_cap["TOR1"] + bid_cap["TOR2"] + bid_cap["RR"] == total_bid_cap

  - id: scarcity-is-never-below-the-cap
    clause: PS-4.4.4
    title: The scarcity price is at least the service's cap
    for_each: category_price
    claim: scarcity_price_eur >= round(bid_cap[service] * period_hours, 2)

  - id: no-more-is-bought-than-offered
    clause: SSC-6.8.3.1
    title: The volume to buy lies between zero and both the offers and the requirement
    for_each: supply
    assume: min(required_mw, offered_mw, scarce_island_mw, scarce_ie_mw, scarce_ni_mw) >= 0
    claim: 0 <= to_clear_mw <= min(required_mw, offered_mw)

  - id: scalars-stay-within-0-and-1
    clause: [PS-8.8.3.3, PS-8.9.2.5]
    title: Both scalars stay within 0 to 1
    for_each: scalars
    free: average_availability
    assume: weighted_ks >= 0
    claim: 0 <= availability_scalar <= 1 and 0 <= event_scalar <= 1

  - id: scalars-never-rise-as-performance-falls
    clause: [PS-8.8.3.3, PS-8.9.2.5]
    title: Neither scalar rises as the weighted record gets worse
    for_each: scalars
    given: {share_weights: 3}
    differ: [weighted_shares, weighted_ks]
    assume: other_weighted_shares <= weighted_shares and other_weighted_ks >= weighted_ks
    claim: other_availability_scalar <= availability_scalar and other_event_scalar <= event_scalar

  - id: a-worse-month-never-scores-better
    clause: [PS-8.8.3.1, PS-8.9.2.3]
    title: More unavailability, or worse incidents, never improve a month's record
    bound: a month with 1,000 MW confirmed and three incidents
    for_each: performance_month
    given: {confirmed_mw: 1000, incidents: 3}
    differ: [unavailable_mw, q_total]
    assume: 0 <= unavailable_mw <= other_unavailable_mw and 0 <= q_total <= other_q_total
    claim: other_weighted_share <= weighted_share and other_weighted_k >= weighted_k >= 0

  - id: every-mw-is-accounted-for
    clause: PS-8.4.1
    title: What is held is provided, lapsed or unavailable, and no more is charged for than was lost
    for_each: commitment
    assume: min(held_mw, own_notice_mw, tso_notice_mw, tso_caused_mw) >= 0
    claim: >
      provided_mw + lapsed_mw + unavailable_mw == held_mw and provided_mw >= 0
      and 0 <= own_lapse_mw <= lapsed_mw and 0 <= own_unavailable_mw <= unavailable_mw

  - id: lapsed-volume-is-never-paid
    clause: PS-8.2.2
    title: An order that lapses in full is paid nothing, and the volume paid for never includes a lapse
    for_each: payment
    free: order_price_eur
    assume: held_mw > 0 and min(own_notice_mw, tso_notice_mw) >= 0
    claim: provided_mw <= held_mw - lapsed_mw and (lapsed_mw < held_mw or dassa_amount == 0)

  - id: winners-get-their-bid
    clause: SSC-6.9
    title: Each winner is paid at least the price of its last accepted step
    bound: up to four winners, under any set of requirements
    proved_by: winners_get_their_bid

  - id: better-quality-never-gets-less
    clause: PS-14.3.2
    title: In one zone, a better quality never has a lower price
    bound: up to four winners, under any set of requirements
    proved_by: better_quality_never_gets_less

  - id: no-zone-is-below-the-island
    clause: SSC-6.9.1
    title: No zone's price is below the all-island price of the same quality
    bound: up to four winners, under any set of requirements
    proved_by: no_zone_is_below_the_island

  - id: three-per-cent-is-tolerated
    clause: PS-8.8.3.3
    title: The availability scalar is 1 down to an average of 97%, and 0 from 50%
    claimed_by_source: true
    for_each: scalars
    free: average_availability
    claim: (average_availability < 0.97 or availability_scalar == 1) and (average_availability > 0.5 or availability_scalar == 0)

  - id: the-printed-formula-gives-zero-at-half
    clause: [PS-8.8.3.1, PS-8.8.3.3]
    title: With the cube root as printed, the scalar is 0 once average availability is down to 50%
    claimed_by_source: true
    for_each: scalars
    set: {availability_factor_form: cube_root}
    free: average_availability
    assume: average_root in [0.5, 0.6, 0.7, 0.8, 0.9, 1] and average_availability == average_root * average_root * average_root
    claim: average_availability > 0.5 or availability_scalar == 0

  - id: unavailability-costs-no-less-at-one-rate
    clause: PS-8.5.1
    title: At the same rate of compensation, being unavailable never leaves a unit better off than lapsing
    claimed_by_source: true
    bound: a 10 MW order at 10 EUR/MW, with compensation at 4 EUR/MW
    for_each: payment
    given:
      {zone: IE, untested: true, in_grace: false, in_grace_at_gate: false, tso_caused: false, tso_caused_mw: 0,
       held_mw: 10, held_value_eur: 100, held_compensation_eur: 40, tso_notice_mw: 0, event_scalar: 1}
    differ: [own_notice_mw, available_mw, availability_scalar]
    assume: >
      0 < own_notice_mw <= 10 and available_mw == 10 and availability_scalar == 1
      and other_own_notice_mw == 0 and other_available_mw == 10 - own_notice_mw
    claim: other_dassa_amount - other_compensation_amount <= dassa_amount - compensation_amount

  - id: unavailability-costs-more-than-lapsing
    clause: PS-8.5.1
    title: Staying silent and being unavailable always costs a unit more than lapsing in time
    claimed_by_source: true
    for_each: payment
    given:
      {zone: IE, untested: true, in_grace: false, in_grace_at_gate: false, tso_caused: false, tso_caused_mw: 0,
       held_mw: 10, held_value_eur: 100, tso_notice_mw: 0, event_scalar: 1, availability_scalar: 1}
    differ: [own_notice_mw, available_mw, held_compensation_eur]
    # Only a lapse is taken out of the re-clear, so silence leaves the adjusted price where it was;
    # and one period's loss stays within the scalar's tolerance.
    assume: >
      own_notice_mw == 10 and available_mw == 0 and held_compensation_eur in [20, 40]
      and other_own_notice_mw == 0 and other_available_mw == 0 and other_held_compensation_eur == 0
    claim: other_dassa_amount - other_compensation_amount < dassa_amount - compensation_amount

  - id: delivering-beats-failing
    clause: PS-8.5.2
    title: Failing to deliver always costs a storage unit more than the payments that it forgoes in grace
    claimed_by_source: true
    for_each: delivery_choice
    # One failure among four incidents in the month.
    given: {weighted_ks: 0.25}
    assume: scaled_income_eur in [1000, 10000, 100000] and grace_income_eur in [100, 500] and grace_income_eur < scaled_income_eur
    claim: (1 - event_scalar) * scaled_income_eur > grace_income_eur
