# Money: what is paid for an order, and what is owed on one that is not honoured.

stage: settlement

subjects:
  parcel:
    about: volume of one category and origin that a unit holds
    includes: auction
    facts:
      mw: {type: MW, about: the parcel's volume}
      clearing_price_eur:
        type: EUR/MW
        about: the clearing price of the order's category
        if_missing: the clearing price of the order's category is not known
      tso_bid_eur: {type: EUR/MW, about: what was bid for it against a TSO sell order, optional: true}
      scarcity_price_eur: {type: EUR/MW, about: the scarcity price, if_missing: "`dam_prices` has no price for this period"}
      has_adjusted_price:
        type: flag
        about: whether anything lapsed and the re-clear gives the category a price
        if_missing: the adjusted price is not known
      adjusted_price_eur: {type: EUR/MW, about: the category's price in the re-clear, if_missing: the adjusted price is not known}
      rad_price_eur: {type: EUR/MW, about: "the category's RAD price, or zero if it has none", if_missing: the RAD price is not known}
      intraday_margin:
        type: EUR/MW
        about: the holder's margin in the intraday market
        table: gate_positions
        if_missing: "`gate_positions` has no `intraday_margin` for the unit in this period"
    results:
      parcel_value_eur: {type: EUR, about: the parcel at its order's price}
      parcel_compensation_eur: {type: EUR, about: what would be owed if all of it lapsed}

  payment:
    about: the money of one unit in one auction
    includes: [commitment, unit_currency]
    facts:
      held_value_eur: {type: EUR, about: "all that it holds, at the orders' prices", if_missing: the price of an order is not known}
      held_compensation_eur: {type: EUR, about: what would be owed if all of it lapsed, if_missing: the rate of compensation is not known, at_least: 0}
      availability_scalar:
        type: number
        about: the month's availability scalar
        if_missing: a missing FPN, availability or award in the unit's record leaves its availability scalar open
        at_least: 0
        at_most: 1
      event_scalar:
        type: number
        about: the month's event scalar
        if_missing: it is not known whether the unit held anything at the time of an incident
        at_least: 0
        at_most: 1
      worst_q: {type: number, about: "the worst score of its incidents in the period, or zero"}
      dispensation_share:
        type: number
        about: the share of an excused lapse that was paid under the 2024 rule
        table: gate_positions
        if_missing: "`gate_positions` has no `dispensation_share` for the unit in this period"
        at_least: 0
        at_most: 1
    results:
      dassa_amount: {type: local, about: the DASSA payment}
      compensated_mw: {type: MW, about: the volume on which compensation is owed}
      compensation_amount: {type: local, about: the compensation}
      penalised_mw: {type: MW, about: "the volume on which a penalty is owed, times its factor"}
      penalty_amount: {type: local, about: the one-off penalties}
      failed_after_gate_mw: {type: MW, about: the volume on which a penalty falls}
      penalty_removed_mw: {type: MW, about: the volume that the re-clear for penalties leaves out}

  rad_payment:
    about: the RAD assignment of one unit in one auction
    includes: unit_currency
    facts:
      assigned_mw: {type: MW, about: the volume assigned}
      rad_price_eur: {type: EUR/MW, about: the RAD price of the unit's category, if_missing: the RAD price is not known}
      event_scalar:
        type: number
        about: the month's event scalar
        if_missing: it is not known whether the unit held anything at the time of an incident
      worst_q: {type: number, about: "the worst score of its incidents in the period, or zero"}
    results:
      owes_penalty: {type: flag, about: whether a one-off penalty is owed on the assignment}
      rad_amount: {type: local, about: the RAD payment}

  fallback_payment:
    about: an eligible unit in an auction settled by tariff
    includes: [participant, unit_currency]
    facts:
      available_mw:
        type: MW
        about: its real-time availability
        table: availability
        if_missing: "`availability` has no figure for the unit in this auction"
        at_least: 0
      qualified_mw: {type: MW, about: its qualified volume, table: qualifications}
    results:
      fallback_mw: {type: MW, about: the volume paid for}
      fallback_amount: {type: local, about: the payment}

  published_adjusted_price:
    about: an adjusted price that is published
    stage: settlement
    includes: auction
    facts:
      category: {type: text, about: the category's name}
      published_price_eur: {type: EUR/MW, about: the published adjusted price, table: published_adjusted_prices}
      adjusted_price_eur: {type: EUR/MW, about: the category's price in the re-clear, if_missing: the adjusted price is not known}

  adjusted_price_list:
    about: the adjusted prices on which one auction's charges rest, set against those published
    stage: settlement
    includes: auction
    facts:
      left_out: {type: text, about: the categories with no row, optional: true}

  published_payment:
    about: one line of money that is published or due
    stage: settlement
    includes: [auction, unit_currency]
    facts:
      unit: {type: text, about: the providing unit}
      kind: {type: kind, about: the kind of payment}
      amount: {type: local, about: "the published amount, or zero if there is no row", table: published_payments}
      published_currency: {type: currency, about: its published currency, optional: true, table: published_payments}
      due: {type: local, about: the amount that the rules give}
      due_as_printed: {type: local, about: "the same at the published availability scalar, where that is rounded", optional: true}

  penalty_factors:
    about: the factors that the case gives for the one-off penalties
    stage: settlement
    facts: {}

parameters:
  - name: payment_tolerance
    title: How far a published line may be from the rules' amount
    type: local
    tolerance: true
    at_least: 0
    values:
      - {value: 0.01, clause: PS-8.4.1, status: assumed}
  - name: value_of_lost_load
    title: Value of lost load, for the system security option
    type: EUR/MWh
    at_least: 0
  - name: availability_penalty_factor
    title: The one-off availability penalty as a multiple of compensation
    type: number
    above: 1
  - name: delivery_penalty_factor
    title: The one-off delivery penalty as a multiple of compensation
    type: number
    above: 1
  - name: fallback_tariff
    title: What is paid for available reserve when neither auction runs, for an hour
    type: EUR/MWh
    per: service
    at_least: 0

readings:
  - name: compensation
    clause: [PS-8.7.1, PS-8.7.4]
    question: The consultation offers seven ways to value compensation.
    default: adjusted_ex_post
    choices:
      adjusted_ex_post: The price of a re-clear without the lapsed volume, less the clearing price (option 4a).
      none: Nothing (option 1).
      dynamic: The holder's intraday margin, which the case gives (option 2).
      dassa_price: The clearing price (option 3).
      adjusted_ex_ante: As 4a, with the lapses in `forecast_lapses` (option 4b).
      rad_price: The RAD price, if there is one (option 5).
      system_security: The value of lost load, which the case gives (option 6).
    why: The operators prefer it. No scalar applies to any of them, and none is below zero.
  - name: adjusted_clear
    clause: [PS-8.7.1, PS-8.4.1, PS-8.5.1]
    question: The re-clear leaves out lapsed volume, with no word on a winner's other steps or on unavailable volume.
    default: lapsed_only
    choices:
      lapsed_only: >
        The bid of each original winner whose order lapsed, exempt or not, is cut to its award less that
        part, to the nearest volume step. Other bids stay whole, and scarcity applies.
      unavailable_too: Unavailable volume is cut as well.
    why: It follows Table 12, though failing without notice can then cost a unit less than lapsing does.
  - name: lapsed_buyer_bid
    clause: [PS-8.7.1, PS-8.7.4]
    question: A unit that buys an order and lapses it may have a losing bid, which could replace that order in the re-clear.
    default: taken_out
    choices:
      taken_out: Its losing bid is taken out.
      stays: Its bid stays.
    why: It has shown that it cannot provide, and the re-clear is to hold only reliable volume.
  - name: penalty_rate
    clause: [PS-8.9.5, PS-8.8.6]
    question: A penalty is a multiple of the period's compensation, which is nothing unless something lapsed.
    default: as_if_lapsed
    choices:
      as_if_lapsed: The rate is what it would be if all the volume on which penalties fall had lapsed too.
      as_compensated: The rate is that of the period's actual lapses, and so may be nothing.
    why: The paper wants each later failure to cost more than a lapse would have.
  - name: lapsed_payment
    clause: [PS-8.2.2, WE-D2, WE-F]
    question: The 2024 examples pay part of an excused lapse, and a later decision pays none.
    default: never_paid
    choices:
      never_paid: Lapsed volume is never paid.
      scaled_2024: An excused lapse is paid at the `dispensation_share` that the case gives, with no scalars.
    why: SEM-24-066 overruled the examples.
  - name: payment_lines
    clause: [PS-8.4.1, WE-A]
    question: No source says where a payment is rounded, or which parcels a lapse falls on.
    default: once_pro_rata
    choices:
      once_pro_rata: >
        Lapses and unavailability fall on all that a unit holds in proportion. Each line is converted
        to the unit's currency and then rounded, once.
    why: It is the least rounding that gives a line in cents.
  - name: bid_above_scarcity
    clause: [SSC-6.3.1, PS-4.4.2]
    question: A buyer from the TSO gets the scarcity price less its bid, and no source says what happens if the bid is the greater.
    default: earns_nothing
    choices:
      earns_nothing: That volume is paid nothing, and the unit's other orders are paid in full.
      set_off: The excess comes off the unit's other orders in the auction, until its payment reaches zero.
    why: Every order won in scarcity is promised the scarcity price, and no source makes a holder pay for its order.
  - name: penalty_overlap
    clause: [PS-8.8.6, PS-8.9.5]
    question: A one-off penalty is to be a unit's only charge, and the paper does not consider a unit that had also lapsed part of its order.
    default: lapse_still_owed
    choices:
      lapse_still_owed: >
        The delivery penalty replaces every charge for unavailability in that period. Compensation for what
        lapsed at gate closure is owed beside either penalty.
      penalty_only: A unit that pays either penalty in a period owes no compensation for that period.
    why: Otherwise a second failure would cancel the charge for the first, and the paper wants later failures to cost more.
  - name: tariff_settlement
    clause: PS-12.5
    question: Tariffs pay for all available reserve, with no word on limits or scalars.
    default: unscaled
    choices:
      unscaled: Availability up to the qualified volume is paid, and no scalar applies.
    why: The scalars are proposed only for DASSA orders and RAD assignments.

rules:
  - id: payment.order-price
    clause: [SSC-6.9, SSC-7.3.7, PS-6.3.1]
    status: draft
    title: An order is paid the clearing price of its category, whoever holds it
    for_each: parcel
    define:
      parcel_value_eur: mw * clearing_price_eur
    examples:
      - {given: {mw: 10, clearing_price_eur: 10}, gives: {parcel_value_eur: 100}}

  - id: payment.tso-order-price
    clause: [SSC-6.3.1, PS-14.2.2]
    status: draft
    title: An order bought from the TSO is paid the scarcity price less what was bid for it
    exception_to: payment.order-price
    when: given(tso_bid_eur)
    define:
      parcel_value_eur: >
        mw * (scarcity_price_eur - tso_bid_eur) if tso_bid_eur <= scarcity_price_eur or bid_above_scarcity == "set_off" else 0
    says:
      parcel_value_eur: >
        {mw} bought from the TSO earns the scarcity price of {scarcity_price_eur} less its bid of
        {tso_bid_eur}{", which leaves nothing" if parcel_value_eur == 0 else ""}
    readings: tso_matching
    examples:
      - {given: {mw: 4, scarcity_price_eur: 47, tso_bid_eur: 15}, gives: {parcel_value_eur: 128}}
      - {given: {mw: 4, scarcity_price_eur: 47, tso_bid_eur: 50}, gives: {parcel_value_eur: 0}}
      - {given: {mw: 4, scarcity_price_eur: 47, tso_bid_eur: 50}, set: {bid_above_scarcity: set_off}, gives: {parcel_value_eur: -12}}

  - id: payment.dassa
    clause: [PS-8.4.1, PS-8.9.2.8, WE-A]
    status: proposed
    title: The DASSA payment is the volume provided, at its price, times both scalars
    for_each: payment
    define:
      order_price_eur: held_value_eur / held_mw
      earned_eur: 0 if provided_mw == 0 else provided_mw * order_price_eur * availability_scalar * event_scalar
      dassa_amount: 0 if earned_eur == 0 else round(max(earned_eur, 0) * exchange_rate, 2)
    meaning:
      order_price_eur: The average price of what the unit holds
      dassa_amount: The payment is put in the unit's currency and rounded
    says:
      earned_eur: >
        {provided_mw} is paid at {order_price_eur}, times an availability scalar of {availability_scalar}
        and an event scalar of {event_scalar}
    readings: [payment_lines, rounding]
    examples:
      - given: {zone: IE, provided_mw: 10, held_mw: 10, held_value_eur: 100, availability_scalar: 1, event_scalar: 1}
        gives: {dassa_amount: 100}
      - given: {zone: NI, gbp_per_eur: 0.85, provided_mw: 5, held_mw: 10, held_value_eur: 100, availability_scalar: 0.9, event_scalar: 0.5}
        gives: {dassa_amount: 19.13}
      - {given: {provided_mw: 0}, gives: {dassa_amount: 0}}

  - id: payment.never-negative
    clause: SSC-6.3.1
    status: assumed
    title: Where bids against the TSO outweigh all that a unit holds, it is paid nothing and charged nothing
    exception_to: payment.dassa
    when: bid_above_scarcity == "set_off" and provided_mw > 0 and held_value_eur < 0
    define:
      earned_eur: 0
    says: {earned_eur: "its bids exceed all that its orders earn, by {-held_value_eur}"}
    examples:
      - {given: {provided_mw: 10, held_value_eur: -30}, set: {bid_above_scarcity: set_off}, gives: {dassa_amount: 0}}

  - id: payment.dassa-2024
    clause: [WE-D2, WE-F]
    status: superseded
    title: In the 2024 design, an excused lapse was paid in part
    exception_to: payment.dassa
    when: lapsed_payment == "scaled_2024" and lapsed_mw > own_lapse_mw
    define:
      dassa_amount: >
        round((earned_eur + (lapsed_mw - own_lapse_mw) * order_price_eur * dispensation_share) * exchange_rate, 2)
    says: {dassa_amount: "under the 2024 rule, the excused {lapsed_mw - own_lapse_mw} is paid at a share of {dispensation_share}"}
    examples:
      - given: {zone: IE, earned_eur: 0, lapsed_mw: 10, own_lapse_mw: 0, order_price_eur: 10, dispensation_share: 0.4}
        set: {lapsed_payment: scaled_2024}
        gives: {dassa_amount: 40}

  - id: compensation.re-clear
    clause: [PS-8.7.4, PS-8.7.1]
    status: proposed
    title: The adjusted price is that of the auction cleared again without the lapsed volume
    computed_by: engine/markets/dassa/commitments/adjusted_prices.py:AdjustedPrices
    method: >
      Traces each lapse back to the original winners, cuts their bids, and clears and prices the auction
      again. It runs only where something lapsed. The prices of any tied allocation comply.
    readings: [adjusted_clear, lapsed_buyer_bid, ties]
    tests:
      - tests/engine/markets/dassa/settlement/test_compensation.py::test_a_lapse_of_traded_volume_cuts_the_original_winner_s_bid
      - tests/engine/markets/dassa/settlement/test_compensation.py::test_the_re_clear_runs_only_where_something_lapsed

  - id: compensation.removed-volume
    clause: [PS-8.7.4, PS-8.7.1]
    status: proposed
    title: The re-clear leaves out lapsed volume, and the losing bid of a unit that bought what it lapsed
    for_each: commitment
    define:
      removed_mw: lapsed_mw if adjusted_clear == "lapsed_only" else lapsed_mw + unavailable_mw
      own_bid_removed: bought_mw > 0 and lapsed_buyer_bid == "taken_out"
    examples:
      - {given: {lapsed_mw: 4, unavailable_mw: 2, bought_mw: 1}, gives: {removed_mw: 4, own_bid_removed: true}}
      - {given: {lapsed_mw: 4, unavailable_mw: 2}, set: {adjusted_clear: unavailable_too}, gives: {removed_mw: 6}}

  - id: compensation.penalised-unavailability
    clause: PS-8.8.6
    status: proposed
    title: The availability penalty falls on the unit's own unavailable volume, valued as if it had lapsed
    for_each: payment
    define:
      failed_after_gate_mw: own_unavailable_mw if availability_incentive == "one_off_penalty" else 0
      penalty_removed_mw: >
        removed_mw if penalty_rate == "as_compensated"
        else removed_mw + failed_after_gate_mw if adjusted_clear == "lapsed_only"
        else removed_mw + (provided_mw * worst_q if delivery_incentive == "one_off_penalty" else 0)
    examples:
      - given: {removed_mw: 4, own_unavailable_mw: 2}
        set: {availability_incentive: one_off_penalty}
        gives: {penalty_removed_mw: 6}

  - id: compensation.penalised-delivery
    clause: PS-8.9.5
    status: proposed
    title: The delivery penalty falls on the volume that was not delivered
    exception_to: compensation.penalised-unavailability
    when: delivery_incentive == "one_off_penalty" and (availability_incentive == "scalar" or (worst_q > 0 and provided_mw > 0))
    define:
      failed_after_gate_mw: 0 if worst_q == 0 else provided_mw * worst_q
    examples:
      - {given: {provided_mw: 10, worst_q: 0.5}, set: {delivery_incentive: one_off_penalty}, gives: {failed_after_gate_mw: 5}}

  - id: compensation.penalty-on-assignment
    clause: [PS-8.9.5, PS-8.9.2.7]
    status: assumed
    title: Failing to deliver a RAD assignment carries the delivery penalty, whose amount no source gives
    for_each: rad_payment
    define:
      owes_penalty: delivery_incentive == "one_off_penalty" and worst_q > 0
    examples:
      - {given: {worst_q: 1}, set: {delivery_incentive: one_off_penalty}, gives: {owes_penalty: true}}

  - id: compensation.rate
    clause: [PS-8.7.4, PS-8.4.1]
    status: proposed
    title: Compensation for each MW is the rise from the clearing price to the adjusted price
    for_each: parcel
    define:
      compensation_rate: max(adjusted_price_eur - clearing_price_eur, 0) if has_adjusted_price else 0
      parcel_compensation_eur: mw * compensation_rate
    meaning: {parcel_compensation_eur: What would be owed if the whole parcel lapsed}
    says: {compensation_rate: "without the lapsed volume the price would have been {adjusted_price_eur}, not {clearing_price_eur}"}
    readings: adjusted_clear
    examples:
      - {given: {mw: 10, has_adjusted_price: true, adjusted_price_eur: 14, clearing_price_eur: 10}, gives: {parcel_compensation_eur: 40}}
      - {given: {has_adjusted_price: true, adjusted_price_eur: 9, clearing_price_eur: 10}, gives: {compensation_rate: 0}}
      - {given: {has_adjusted_price: false}, gives: {compensation_rate: 0}}

  - id: compensation.other-options
    clause: PS-8.7.1
    status: proposed
    title: Under another option, compensation for each MW is nothing, the intraday margin, a price or the value of lost load
    exception_to: compensation.rate
    when: compensation not in ["adjusted_ex_post", "adjusted_ex_ante"]
    define:
      compensation_rate: >
        0 if compensation == "none"
        else max(intraday_margin, 0) if compensation == "dynamic"
        else clearing_price_eur if compensation == "dassa_price"
        else rad_price_eur if compensation == "rad_price"
        else value_of_lost_load * period_hours
    examples:
      - {given: {}, set: {compensation: none}, gives: {compensation_rate: 0}}
      - {given: {intraday_margin: 7}, set: {compensation: dynamic}, gives: {compensation_rate: 7}}
      - {given: {clearing_price_eur: 10}, set: {compensation: dassa_price}, gives: {compensation_rate: 10}}
      - {given: {rad_price_eur: 6}, set: {compensation: rad_price}, gives: {compensation_rate: 6}}
      - {given: {}, set: {compensation: system_security, value_of_lost_load: 1000}, gives: {compensation_rate: 500}}
      - {given: {}, set: {compensation: system_security}, gives: {compensation_rate: missing}}

  - id: compensation.amount
    clause: [PS-8.6.1, PS-8.5.1, PS-8.6.2]
    status: proposed
    title: Compensation is owed on lapsed and unavailable volume that is not exempt
    for_each: payment
    define:
      compensated_mw: >
        0 if penalty_overlap == "penalty_only" and (pays_for_delivery or pays_for_availability)
        else (own_lapse_mw if lapse_exemptions == "with_exemptions" else lapsed_mw)
        + (own_unavailable_mw if availability_incentive == "scalar" and not pays_for_delivery else 0)
      average_rate_eur: held_compensation_eur / held_mw
      compensation_amount: >
        0 if compensated_mw == 0 or average_rate_eur == 0 else round(compensated_mw * average_rate_eur * exchange_rate, 2)
    meaning:
      average_rate_eur: "Compensation for each MW, averaged over what the unit holds"
      compensation_amount: Compensation is put in the unit's currency and rounded
    says: {compensated_mw: "compensation is owed on {compensated_mw}, at {average_rate_eur}"}
    readings: [payment_lines, rounding]
    examples:
      - given: {zone: IE, own_lapse_mw: 3, own_unavailable_mw: 2, held_mw: 10, held_compensation_eur: 40}
        gives: {compensation_amount: 20}
      - {given: {own_lapse_mw: 0, lapsed_mw: 10, own_unavailable_mw: 0}, set: {lapse_exemptions: no_exemptions}, gives: {compensated_mw: 10}}
      - {given: {own_lapse_mw: 0, own_unavailable_mw: 0}, gives: {compensation_amount: 0}}

  - id: compensation.one-off-penalties
    clause: [PS-8.8.6, PS-8.9.5]
    status: proposed
    title: A one-off penalty, where one is chosen, is a multiple of the compensation; that for delivery displaces the other
    for_each: payment
    define:
      pays_for_delivery: delivery_incentive == "one_off_penalty" and worst_q > 0 and provided_mw > 0
      pays_for_availability: availability_incentive == "one_off_penalty" and own_unavailable_mw > 0
      penalised_mw: >
        provided_mw * worst_q * delivery_penalty_factor if pays_for_delivery
        else own_unavailable_mw * availability_penalty_factor if pays_for_availability
        else 0
      penalty_amount: 0 if penalised_mw == 0 else round(penalised_mw * average_rate_eur * exchange_rate, 2)
    meaning:
      pays_for_delivery: The unit failed to deliver, and that carries a penalty
      pays_for_availability: The unit was unavailable, and that carries a penalty
    says: {penalised_mw: "with its factor, the penalty is the compensation on {penalised_mw}, at {average_rate_eur}"}
    readings: penalty_rate
    examples:
      - {given: {}, gives: {penalty_amount: 0}}
      - given: {zone: IE, own_unavailable_mw: 2, average_rate_eur: 4}
        set: {availability_incentive: one_off_penalty, availability_penalty_factor: 1.5}
        gives: {penalty_amount: 12}
      - given: {zone: IE, provided_mw: 10, worst_q: 0.5, average_rate_eur: 4}
        set: {delivery_incentive: one_off_penalty, delivery_penalty_factor: 3}
        gives: {penalty_amount: 60}

  - id: compensation.penalty-order
    clause: PS-8.9.5
    status: proposed
    title: Failing to deliver has a higher penalty factor than being unavailable
    for_each: penalty_factors
    when: availability_incentive == "one_off_penalty" and delivery_incentive == "one_off_penalty"
    require: delivery_penalty_factor > availability_penalty_factor
    otherwise: the delivery penalty's factor is {delivery_penalty_factor}, and must be above the availability penalty's {availability_penalty_factor}
    published: delivery_penalty_factor
    examples:
      - given: {}
        set: {availability_incentive: one_off_penalty, delivery_incentive: one_off_penalty, availability_penalty_factor: 2, delivery_penalty_factor: 3}
        holds: true
      - given: {}
        set: {availability_incentive: one_off_penalty, delivery_incentive: one_off_penalty, availability_penalty_factor: 2, delivery_penalty_factor: 2}
        holds: false

  - id: payment.rad
    clause: [SSC-9.4.4, PS-11.2.3, PS-8.9.2.7, SSC-16.2]
    status: draft
    title: A RAD assignment is paid the RAD price, times the event scalar alone
    for_each: rad_payment
    define:
      rad_amount: 0 if rad_price_eur == 0 else round(assigned_mw * rad_price_eur * event_scalar * exchange_rate, 2)
    says: {rad_amount: "its RAD assignment of {assigned_mw} is paid at {rad_price_eur}, times an event scalar of {event_scalar}"}
    readings: [payment_lines, rounding]
    examples:
      - {given: {zone: IE, assigned_mw: 20, rad_price_eur: 4, event_scalar: 0.9}, gives: {rad_amount: 72}}

  - id: fallback.by-tariff
    clause: [PS-12.5, PS-12.1]
    status: proposed
    title: When neither auction runs, all available reserve is paid a tariff
    for_each: fallback_payment
    define:
      fallback_mw: min(available_mw, qualified_mw)
      fallback_amount: 0 if fallback_mw == 0 else round(fallback_mw * fallback_tariff[service] * period_hours * exchange_rate, 2)
    says: {fallback_amount: "neither auction ran, so its available {fallback_mw} is paid the tariff of {fallback_tariff[service]}"}
    readings: [tariff_settlement, rounding]
    examples:
      - {given: {zone: IE, service: POR, available_mw: 30, qualified_mw: 20}, set: {fallback_tariff.POR: 6}, gives: {fallback_amount: 60}}
      - {given: {zone: IE, service: POR, available_mw: 30, qualified_mw: 20}, gives: {fallback_amount: missing}}

  - id: compensation.published-price
    clause: PS-8.7.4
    status: proposed
    title: A published adjusted price is the one that the re-clear gives
    for_each: published_adjusted_price
    require: published_price_eur == adjusted_price_eur
    otherwise: the adjusted price of {category} is published as {published_price_eur}, but the re-clear gives {adjusted_price_eur}
    published: published_price_eur
    expected: adjusted_price_eur
    examples:
      - {given: {published_price_eur: 14, adjusted_price_eur: 14}, holds: true}
      - {given: {published_price_eur: 15, adjusted_price_eur: 14}, holds: false}

  - id: compensation.every-price
    clause: PS-8.7.4
    status: assumed
    title: An adjusted price that is used but not published is noted, as no source says that it must be
    for_each: adjusted_price_list
    require: not given(left_out)
    severity: note
    otherwise: "`published_adjusted_prices` has no row for {left_out}, so the re-clear's own price is used"
    examples:
      - {given: {}, holds: true}
      - {given: {left_out: IE dynamic}, holds: false}

  - id: payment.published-currency
    clause: WE-A
    status: proposed
    title: A unit is settled in its own currency
    for_each: published_payment
    when: given(published_currency) and amount > 0
    require: published_currency == ("GBP" if zone == "NI" else "EUR")
    otherwise: the {kind} line of {unit}, which is in {zone}, is published in {published_currency}
    published: published_currency
    expected: '"GBP" if zone == "NI" else "EUR"'
    examples:
      - {given: {published_currency: GBP, zone: NI, amount: 1}, holds: true}
      - {given: {published_currency: EUR, zone: NI, amount: 1}, holds: false}

  - id: payment.published-amount
    clause: [PS-8.4.1, SSC-7.3.7]
    status: proposed
    title: A published line is the amount that the rules give, and no line means zero
    for_each: published_payment
    require: abs(amount - due) <= payment_tolerance or (given(due_as_printed) and abs(amount - due_as_printed) <= payment_tolerance)
    otherwise: the {kind} line of {unit} is published as {amount}, but the rules give {due}
    published: amount
    expected: due
    impact: abs(amount - due) / exchange_rate
    examples:
      - {given: {amount: 100.01, due: 100}, holds: true}
      - {given: {amount: 100.02, due: 100}, holds: false}
      - {given: {amount: 2553.30, due: 2553.19, due_as_printed: 2553.30}, holds: true}
      - {given: {amount: 0}, holds: unchecked}
