# Continuous intraday trading within the SEM.

stage: continuous

subjects:
  arrival:
    about: an intraday order as it reaches the book
    facts:
      order_id: {type: text, about: the order, table: intraday_orders}
      side: {type: side, about: whether it buys or sells, table: intraday_orders}
      price: {type: EUR/MWh, about: its limit price, table: intraday_orders}
      mwh: {type: MWh, about: its volume in each period, table: intraday_orders}
      trading_day: {type: date, about: the trading day, table: intraday_orders}
      submitted_at: {type: time, about: when it was submitted, table: intraday_orders}
      submitted_local: {type: local_time, about: "the same, in Irish time", table: intraday_orders}
      starts_at: {type: time, about: when its first period starts}
      restriction: {type: restriction, about: its restriction, optional: true, table: intraday_orders}
      peak_mwh: {type: MWh, about: the size of an iceberg's slice, optional: true, table: intraday_orders}
      due_trades: {type: text, about: the trades that it is due on arrival}
      fate: {type: text, about: what became of the rest}
      traded_mwh: {type: MWh, about: all that it traded, at_least: 0}
    results:
      in_time: {type: flag, about: whether the book was open}
      all_or_none: {type: flag, about: whether it trades only if it can be filled at once}
      waits: {type: flag, about: whether what is left of it joins the book}
      queue_price: {type: EUR/MWh, about: "its rank in the book, lowest first"}
      slice_mwh: {type: MWh, about: the most that it shows at a time}
      outcome: {type: text, about: what became of it}

  meeting:
    about: an arriving order and one that waits on the other side
    facts:
      side: {type: side, about: whether the arriving order buys or sells}
      price: {type: EUR/MWh, about: its limit price}
      mwh: {type: MWh, about: its volume in each period}
      span: {type: count, about: the number of its periods}
      submitted_at: {type: time, about: when it came}
      waiting_price: {type: EUR/MWh, about: the limit of the waiting order}
      waiting_mwh: {type: MWh, about: what is left of the waiting order}
      waiting_till: {type: time, about: the waiting order's last instant, optional: true}
    results:
      lapsed: {type: flag, about: whether the waiting order has left the book}
      crosses: {type: flag, about: whether their prices meet}
      whole_only: {type: flag, about: whether they may trade only in full}
      may_trade: {type: flag, about: whether they trade}
      trade_price: {type: EUR/MWh, about: the price at which they trade}

  published_arrival:
    about: the published trades of an intraday order
    stage: continuous
    includes: arrival
    facts:
      published_trades: {type: text, about: the trades published for its arrival}
      misplaced_mwh: {type: MWh, about: "the volume that is missing, extra or with the wrong order", at_least: 0}
      misplaced_eur: {type: EUR, about: what that volume is worth, at_least: 0}
      mispriced_eur: {type: EUR, about: the error in the prices of its trades, at_least: 0}
      price_error: {type: EUR/MWh, about: the largest error in one of those prices, optional: true, at_least: 0}

parameters:
  - name: continuous_opens
    title: Irish time, on the day before, at which continuous trading opens
    type: clock
    values: [{value: "11:45", clause: ISEM-4.4.5, status: draft}]
  - name: continuous_gate
    title: How long before a period its book closes
    type: h
    at_least: 0
    values: [{value: 1, clause: ISEM-4.4.5, status: draft}]

readings:
  - name: iceberg_priority
    clause: ISEM-4.4.6
    question: The guide does not say which time stamp an iceberg's next slice has.
    default: new_time
    choices:
      new_time: It joins the back of the queue at its price. An iceberg that is just arriving can trade its whole volume.
      first_time: It keeps the order's place in the queue.
    why: Hidden volume then does not pass orders that were on show before it.
  - name: intraday_block
    clause: [ISEM-4.4.6, ISEM-4.4.7]
    question: The guide does not say whether an intraday block may trade in part.
    default: in_part
    choices:
      in_part: It trades like any other order, in the book of its own span of periods.
      whole: It trades only with a block of the same span and the same volume.
    why: The guide lets any order trade in part unless it carries a restriction.

rules:
  - id: energy.continuous-window
    clause: ISEM-4.4.5
    status: draft
    title: A book is open from the day before until shortly before its first period
    for_each: arrival
    define:
      in_time: >
        at(trading_day - 1, continuous_opens) <= submitted_local and submitted_at <= starts_at - continuous_gate
        if window_ends == "inclusive"
        else at(trading_day - 1, continuous_opens) < submitted_local and submitted_at < starts_at - continuous_gate
    meaning: {in_time: Whether the book was open}
    examples:
      - {given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T11:44:59"}, gives: {in_time: false}}
      - given: {trading_day: 2027-06-15, submitted_local: "2027-06-15T06:00:00", submitted_at: "2027-06-15T06:00:00+01:00", starts_at: "2027-06-15T07:00:00+01:00"}
        gives: {in_time: true}
      - {given: {submitted_at: "2027-06-15T06:00:01+01:00", starts_at: "2027-06-15T07:00:00+01:00"}, gives: {in_time: false}}

  - id: energy.restrictions
    clause: [ISEM-4.4.6, ISEM-4.4.7]
    status: draft
    title: A fill-or-kill order trades in full or not at all, only an unrestricted order waits, and the keenest is first
    for_each: arrival
    define:
      all_or_none: given(restriction) and restriction == "fill_or_kill"
      waits: in_time and not given(restriction)
      queue_price: price if side == "sell" else -price
      slice_mwh: peak_mwh if given(peak_mwh) else mwh
    examples:
      - {given: {in_time: true, restriction: fill_or_kill}, gives: {all_or_none: true, waits: false}}
      - {given: {in_time: true, side: buy, price: 40, mwh: 30, peak_mwh: 10}, gives: {waits: true, queue_price: -40, slice_mwh: 10}}

  - id: energy.meeting
    clause: [ISEM-4.4.7, ISEM-4.4.6]
    status: draft
    title: Two orders trade if the bid is at least the offer, at the price of the one that was waiting
    for_each: meeting
    define:
      lapsed: given(waiting_till) and submitted_at > waiting_till
      crosses: price >= waiting_price if side == "buy" else price <= waiting_price
      whole_only: span > 1 and intraday_block == "whole"
      may_trade: crosses and (not whole_only or waiting_mwh == mwh)
      trade_price: waiting_price
    examples:
      - {given: {side: buy, price: 80, waiting_price: 40, span: 1}, gives: {may_trade: true, trade_price: 40, lapsed: false}}
      - {given: {side: sell, price: 80, waiting_price: 40, span: 1}, gives: {may_trade: false}}

  - id: energy.match
    clause: [ISEM-4.4.7, ISEM-4.4.6, ISEM-4.4.1]
    status: draft
    title: An arriving order trades with the best waiting orders, oldest first, at their prices
    computed_by: engine/markets/energy/book.py:arrive
    method: >
      Each span of periods has its own book. The arriving order meets those on the other side by `queue_price` and then
      by time, and the rules of `meeting` say whether they trade. A book whose replay breaks an added check is unchecked.
    readings: [iceberg_priority, intraday_block]
    tests: tests/engine/markets/energy/test_optimisers.py::test_matching_agrees_with_a_lot_by_lot_replay

  - id: energy.replay
    clause: ISEM-4.4.7
    status: draft
    title: Each published trade is checked at the arrival of the later of its two orders
    computed_by: engine/markets/energy/continuous.py:Session
    method: >
      After a fault, later trades pass if they follow from the published trades or from the right ones. Orders with
      one time stamp may have come in any sequence; where there are too many sequences to try, a difference is unchecked.
    tests: tests/engine/markets/energy/test_continuous.py::test_orders_with_one_time_stamp_may_come_in_any_sequence

  - id: energy.traded
    clause: ISEM-4.4.7
    status: draft
    title: An order trades on arrival, and afterwards while it waits
    for_each: arrival
    define:
      outcome: fate
    meaning: {outcome: What became of it}
    says:
      outcome: the order {order_id} came at {submitted_local} to {side} {mwh} at {price}, and was due {due_trades}
    examples:
      - {given: {fate: it was filled}, gives: {outcome: it was filled}}

  - id: energy.published-match
    clause: [ISEM-4.4.7, ISEM-4.4.6, ISEM-4.4.5]
    status: draft
    title: An order's published trades are those that price and time give it
    for_each: published_arrival
    require: misplaced_mwh == 0
    otherwise: >
      the order {order_id} was due {due_trades} when it came at {submitted_local}, but the published trades give it
      {published_trades}
    impact: misplaced_eur
    examples:
      - {given: {misplaced_mwh: 0}, holds: true}
      - {given: {misplaced_mwh: 0.1}, holds: false}

  - id: energy.trade-price
    clause: [ISEM-4.4.7, ISEM-4.4.8]
    status: draft
    title: A trade is at the price of the order that was waiting
    for_each: published_arrival
    when: misplaced_mwh == 0
    require: mispriced_eur == 0 or (given(price_error) and price_error <= price_rounding)
    otherwise: >
      the order {order_id} has {published_trades}, but the rules give it {due_trades}
    impact: mispriced_eur
    examples:
      - {given: {misplaced_mwh: 0, mispriced_eur: 0}, holds: true}
      - {given: {misplaced_mwh: 0, mispriced_eur: 800}, holds: false}

  - id: energy.book-closed
    clause: ISEM-4.4.5
    status: draft
    title: An order that did not trade came while its book was open
    for_each: published_arrival
    when: traded_mwh == 0
    require: in_time
    severity: note
    otherwise: the order {order_id} came at {submitted_local}, when its book was closed, and rightly did not trade
    examples:
      - {given: {traded_mwh: 0, in_time: true}, holds: true}
      - {given: {traded_mwh: 0, in_time: false}, holds: false}
