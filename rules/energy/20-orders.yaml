# Which orders an auction admits, and what each is owed at the price.

stage: volumes

subjects:
  submission:
    about: an order's admission to an auction
    facts:
      order_id: {type: text, about: the order, table: auction_orders}
      auction: {type: auction, about: the auction, table: auction_orders}
      trading_day: {type: date, about: the trading day, table: auction_orders}
      order_type: {type: order_type, about: its type, table: auction_orders}
      submitted_local: {type: local_time, about: "when it was submitted, in Irish time", optional: true, table: auction_orders}
      periods_left: {type: count, about: the periods from its first to the end of the day}
    results:
      admitted: {type: flag, about: whether the auction admits it}

  refused_order:
    about: an order that its auction does not admit
    stage: volumes
    includes: submission
    facts:
      accepted_mwh: {type: MWh, about: the volume accepted in all periods, at_least: 0}
      accepted_eur: {type: EUR, about: what that volume is worth at the prices}

  priced:
    about: an order at the price of one period
    facts:
      side: {type: side, about: whether it buys or sells, table: auction_orders}
      market_price: {type: EUR/MWh, about: the price of its zone, if_missing: the price of its zone is not known}

  pair:
    about: one price and quantity of an order
    includes: priced
    facts:
      price: {type: EUR/MWh, about: its limit price, table: auction_orders}
      mwh: {type: MWh, about: its quantity, table: auction_orders, at_least: 0}
    results:
      margin: {type: EUR/MWh, about: what each MWh gains at the price}
      firm_mwh: {type: MWh, about: the volume that must be accepted}
      possible_mwh: {type: MWh, about: the volume that may be accepted}

  position:
    about: an order in one period of an auction
    includes: priced
    facts:
      order_id: {type: text, about: the order}
      auction: {type: auction, about: the auction}
      period: {type: count, about: its period}
      least_mwh: {type: MWh, about: the volume that the price obliges, at_least: 0}
      most_mwh: {type: MWh, about: the volume that the price allows, at_least: 0}
      settled_price: {type: EUR/MWh, about: the price at which it is settled, if_missing: its zone has no published price that stands}
      accepted_mwh: {type: MWh, about: the volume accepted, table: published_auction_volumes, at_least: 0}
    results:
      amount_eur: {type: EUR, about: the payment}

  published_position:
    about: the published result of an order in one period of an auction
    stage: volumes
    includes: position
    facts:
      follows_price: {type: flag, about: "whether the price decides its volume, and no other finding covers that"}
      volumes_wrong: {type: flag, about: whether the period's volumes are out of balance or lose welfare}
      offered_mwh: {type: MWh, about: all that it offers or bids for, at_least: 0}
      cannot_rise: {type: flag, about: whether its load gradient bars a greater volume, if_missing: "an overlay changes how the period clears, which may account for it"}
      cannot_fall: {type: flag, about: whether its load gradient bars a smaller volume, if_missing: "an overlay changes how the period clears, which may account for it"}
      published_eur: {type: EUR, about: the published payment, optional: true, table: published_auction_volumes}
      other_price: {type: EUR/MWh, about: "the published price, where that is wrong", optional: true}
      other_eur: {type: EUR, about: the payment at that price, optional: true}

parameters:
  - name: opens_days_before
    title: Days before the trading day on which an auction opens
    type: count
    values: [{value: 19, clause: ISEM-4.3.5, status: draft}]
  - name: opening_time
    title: Irish time at which it opens; the guide gives one only for the day-ahead auction
    type: clock
    per: auction
    values:
      - {value: {DAM: "11:00"}, clause: ISEM-4.3.5, status: draft}
      - {value: {IDA1: "00:00", IDA2: "00:00", IDA3: "00:00"}, clause: ISEM-4.4.5, status: assumed}
  - name: closes_days_before
    title: Days before the trading day on which an auction closes
    type: count
    per: auction
    values: [{value: {DAM: 1, IDA1: 1, IDA2: 0, IDA3: 0}, clause: ISEM-4.4.5, status: draft}]
  - name: closing_time
    title: Irish time at which it closes
    type: clock
    per: auction
    values: [{value: {DAM: "11:00", IDA1: "15:30", IDA2: "08:00", IDA3: "14:00"}, clause: ISEM-4.4.5, status: draft}]
  - name: periods_sold
    title: The most periods that an auction sells, counted back from the end of the day; the first two sell all of it
    type: count
    per: auction
    values: [{value: {DAM: 100, IDA1: 50, IDA2: 24, IDA3: 12}, clause: ISEM-4.4.5, status: draft}]
  - name: sold_period_hours
    title: Length of the periods in which `periods_sold` counts an intraday auction
    type: h
    above: 0
    values: [{value: 0.5, clause: ISEM-4.4.5, status: draft}]

rules:
  - id: energy.admission
    clause: [ISEM-4.3.5, ISEM-4.4.5, ISEM-4.4.6]
    status: draft
    title: An auction admits orders made in its window, for its periods, and only simple ones within the day
    for_each: submission
    define:
      opens_at: at(trading_day - opens_days_before, opening_time[auction])
      closes_at: at(trading_day - closes_days_before[auction], closing_time[auction])
      in_window: >
        not given(submitted_local)
        or (opens_at <= submitted_local <= closes_at if window_ends == "inclusive" else opens_at < submitted_local < closes_at)
      refusal: >
        "it was submitted outside the auction's window" if not in_window
        else "it is for a period that the auction does not sell"
        if periods_left * (1 if auction == "DAM" else period_hours / sold_period_hours) > periods_sold[auction]
        else "an intraday auction takes only simple orders" if auction != "DAM" and order_type != "simple"
        else "none"
      admitted: refusal == "none"
    meaning:
      opens_at: When the window opens
      closes_at: When the window closes
      in_window: Whether the order was in time
      refusal: The ground for refusing it
      admitted: Whether the auction admits it
    examples:
      - {given: {auction: DAM, trading_day: 2027-06-15, order_type: block, periods_left: 24, submitted_local: "2027-06-14T11:00:00"}, gives: {admitted: true}}
      - {given: {auction: DAM, trading_day: 2027-06-15, submitted_local: "2027-06-14T11:00:01"}, gives: {admitted: false}}
      - {given: {auction: DAM, trading_day: 2027-06-15, submitted_local: "2027-06-14T11:00:00"}, set: {window_ends: exclusive}, gives: {admitted: false}}
      - {given: {auction: DAM, trading_day: 2027-06-20, submitted_local: "2027-06-01T10:59:59"}, gives: {admitted: false}}
      - {given: {auction: IDA2, order_type: simple, periods_left: 24}, gives: {admitted: true}}
      - {given: {auction: DAM, order_type: simple, periods_left: 50}, set: {day_ahead_hours: 0.5}, gives: {admitted: true}}
      - {given: {auction: IDA2, order_type: simple, periods_left: 48}, set: {period_hours: 0.25}, gives: {admitted: true}}
      - {given: {auction: IDA3, order_type: simple, periods_left: 13}, gives: {admitted: false}}
      - {given: {auction: IDA1, order_type: block, periods_left: 48}, gives: {admitted: false}}

  - id: energy.refused-order
    clause: [ISEM-4.3.5, ISEM-4.4.5, ISEM-4.4.6]
    status: draft
    title: Nothing is accepted of an order that the auction does not admit
    for_each: refused_order
    require: admitted or accepted_mwh == 0
    otherwise: the {auction} order {order_id} has {accepted_mwh} accepted, though {refusal}
    published: accepted_mwh
    expected: 0 * accepted_mwh
    impact: abs(accepted_eur)
    examples:
      - {given: {admitted: true, accepted_mwh: 1}, holds: true}
      - {given: {refusal: late, accepted_mwh: 1}, holds: false}

  - id: energy.rightly-refused
    clause: [ISEM-4.3.5, ISEM-4.4.5, ISEM-4.4.6]
    status: draft
    title: An order with nothing accepted was admitted to its auction
    exception_to: energy.refused-order
    when: accepted_mwh == 0
    require: admitted
    severity: note
    otherwise: the {auction} order {order_id} is rightly left out, as {refusal}
    examples:
      - {given: {refusal: late, accepted_mwh: 0}, holds: false}

  - id: energy.pair
    clause: [ISEM-4.3.7, ISEM-4.4.6]
    status: draft
    title: A pair is accepted in full if the price is better than its limit, and not at all if it is worse
    for_each: pair
    define:
      margin: market_price - price if side == "sell" else price - market_price
      standing: '"in the money" if margin > 0 else "out of the money" if margin < 0 else "on the money"'
      firm_mwh: mwh if standing == "in the money" else 0
      possible_mwh: 0 if standing == "out of the money" else mwh
    meaning:
      margin: What each MWh gains at the price
      standing: How the pair stands at the price
      firm_mwh: The volume that must be accepted
      possible_mwh: The volume that may be accepted
    says:
      standing: >
        the {"offer" if side == "sell" else "bid"} of {mwh} at {price} is {standing} at the price of {market_price}, so
        {"all of it is due" if margin > 0 else "none of it is due" if margin < 0 else "any part of it may be accepted"}
    examples:
      - {given: {side: sell, price: 40, mwh: 10, market_price: 45}, gives: {firm_mwh: 10, possible_mwh: 10}}
      - {given: {side: sell, price: 40, mwh: 10, market_price: 35}, gives: {firm_mwh: 0, possible_mwh: 0}}
      - {given: {side: buy, price: 40, mwh: 10, market_price: 40}, gives: {firm_mwh: 0, possible_mwh: 10}}

  - id: energy.strays
    clause: ISEM-4.3.7
    status: assumed
    title: Each row of input is for an order or an auction that the case holds
    computed_by: engine/markets/energy/market.py:strays
    method: >
      A condition on an order that the case lacks, or naming a parent that it lacks, is unchecked. So is a published
      table with no rows and no inputs. A capacity with no auction, and a contract with no price and no published
      payment, are notes.
    tests: tests/engine/markets/energy/test_lawful.py::test_a_row_that_points_at_nothing_is_a_finding

  - id: energy.positions
    clause: ISEM-4.3.7
    status: draft
    title: An order's pairs are added up, at the published price or, where that is wrong, the nearest lawful one
    computed_by: engine/markets/energy/period_sheets.py:position_sheet
    method: >
      An order with no published row has nothing accepted. A volume published for an order that the case does not
      hold is unchecked, and so are the prices of its period.
    tests: tests/engine/markets/energy/test_auctions.py::test_a_volume_for_an_unknown_order_is_unchecked

  - id: energy.accepted-volume
    clause: [ISEM-4.3.7, ISEM-4.4.6]
    status: draft
    title: An order's volume is what the price gives it, unless its load gradient is in the way
    for_each: published_position
    when: follows_price
    require: >
      accepted_mwh <= offered_mwh
      and (accepted_mwh >= least_mwh or cannot_rise) and (accepted_mwh <= most_mwh or cannot_fall)
    otherwise: >
      the {auction} order {order_id} has {accepted_mwh} accepted, but the price of {market_price} gives it
      {"at least" if accepted_mwh < least_mwh else "at most"} {least_mwh if accepted_mwh < least_mwh else most_mwh}
    published: accepted_mwh
    expected: least_mwh if accepted_mwh < least_mwh else most_mwh
    impact: max(least_mwh - accepted_mwh, accepted_mwh - most_mwh) * abs(market_price)
    examples:
      - {given: {follows_price: true, accepted_mwh: 7, least_mwh: 5, most_mwh: 9, offered_mwh: 20}, holds: true}
      - {given: {follows_price: true, accepted_mwh: 4, least_mwh: 5, cannot_rise: false}, holds: false}
      - {given: {follows_price: true, accepted_mwh: 4, least_mwh: 5, most_mwh: 9, offered_mwh: 20, cannot_rise: true}, holds: true}
      - {given: {follows_price: true, accepted_mwh: 21, offered_mwh: 20, cannot_fall: true}, holds: false}

  - id: energy.payment
    clause: [ISEM-4.3.9, ISEM-4.4.8]
    status: draft
    title: Each accepted volume is settled at the price of its zone
    for_each: position
    define:
      sold_mwh: accepted_mwh if side == "sell" else -accepted_mwh
      exact_eur: 0 if sold_mwh == 0 else sold_mwh * settled_price
      amount_eur: round(exact_eur, 2)
    meaning: {sold_mwh: The volume sold; a purchase is negative, amount_eur: "The payment, which is a charge if negative"}
    says:
      sold_mwh: the order {order_id} {side}s {accepted_mwh} in {auction} period {period}
    examples:
      - {given: {side: sell, accepted_mwh: 10, settled_price: 45}, gives: {amount_eur: 450}}
      - {given: {side: buy, accepted_mwh: 10, settled_price: -5}, gives: {amount_eur: 50}}

  - id: energy.unrounded-payment
    clause: ISEM-4.3.9
    status: assumed
    title: A published amount is compared with the exact one, unless more than rounding lies between that and what is due
    for_each: position
    define:
      unrounded_eur: exact_eur if amount_eur == round(exact_eur, 2) else amount_eur
    examples:
      - {given: {exact_eur: 63.004}, gives: {unrounded_eur: 63.004}}

  - id: energy.lawful-payments
    clause: ISEM-4.3.9
    status: draft
    title: Where the volumes are wrong, a payment may follow from a volume that the price allows
    for_each: published_position
    define:
      unit_eur: settled_price if side == "sell" else -settled_price
      fits_lawful_volume: >
        published_eur >= min(least_mwh * unit_eur, most_mwh * unit_eur) - payment_tolerance
        and published_eur <= max(least_mwh * unit_eur, most_mwh * unit_eur) + payment_tolerance
    meaning: {unit_eur: The payment for each MWh}
    examples:
      - {given: {side: buy, settled_price: 30, least_mwh: 5, most_mwh: 10, published_eur: -200}, gives: {fits_lawful_volume: true}}

  - id: energy.published-payment
    clause: [ISEM-4.3.9, ISEM-4.4.8]
    status: draft
    title: A published payment follows from the published price and volume, or from the right ones
    for_each: published_position
    when: given(published_eur)
    require: >
      abs(published_eur - unrounded_eur) <= payment_tolerance
      or (given(other_eur) and abs(published_eur - other_eur) <= payment_tolerance)
      or (volumes_wrong and fits_lawful_volume)
    otherwise: >
      the payment for the {auction} order {order_id} is published as {published_eur}, but {accepted_mwh} at
      {settled_price} gives {amount_eur}
    published: published_eur
    expected: amount_eur
    impact: abs(published_eur - amount_eur)
    examples:
      - {given: {volumes_wrong: false, published_eur: 450.01, side: sell, accepted_mwh: 10, settled_price: 45}, holds: false}
      - {given: {published_eur: 460, side: sell, accepted_mwh: 10, settled_price: 45, other_eur: 460}, holds: true}
