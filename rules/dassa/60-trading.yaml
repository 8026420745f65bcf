# Secondary trading. An order is valid when every check on `trade_order` holds, and likewise a bilateral trade.

stage: trading

subjects:
  submission:
    about: something sent to the trading platform
    includes: timed_auction
    facts:
      submitted_at: {type: time, about: when it was submitted, table: submission}
      submitted_local: {type: local_time, about: "when it was submitted, in Irish time", table: submission}
      mw: {type: MW, about: its volume, table: submission}
      results_at: {type: time, about: "when the auction's results were published, if the case says", optional: true}
    results:
      trading_closes: {type: time, about: when trading for the period closes}

  batch_time:
    about: a moment at which a batch might run, given as the time of a submission
    includes: submission
    facts:
      since_midnight: {type: h, about: the time since the day before the trading day began}
    results:
      batch_runs: {type: flag, about: whether a batch for the period runs then}

  restriction:
    about: the TSOs' limits on trading in an auction, beside how things would stand after a trade
    facts:
      least_mw: {type: MW, about: any least volume of an order or trade, optional: true, table: trading_limits}
      most_mw: {type: MW, about: any greatest volume of one, optional: true, table: trading_limits}
      most_buyers: {type: count, about: any limit on the number of parties that buy, optional: true, table: trading_limits}
      most_density_mw: {type: MW, about: any limit on the volume held for each party that holds some, optional: true, table: trading_limits}
      buying_parties: {type: count, about: "the parties that would have bought; for an order, those with an open buy order too"}
      total_mw: {type: MW, about: all that would be held}
      holding_parties: {type: count, about: the parties that would hold it}
    results:
      too_many_buyers: {type: flag, about: whether more parties would buy than may}
      too_dense: {type: flag, about: whether provision would be denser than it may}

  order_price:
    about: the limit price of an order
    includes: unit_currency
    facts:
      stated_price: {type: local/MW, about: the price as it was sent, table: trade_orders}
    results:
      one_to_one: {type: EUR/local, about: what a price that is in euro is multiplied by}
      limit_price: {type: EUR/MW, about: the price at which it is matched}

  trade_order:
    about: a buy or a sell order
    stage: trading
    decides_validity: true
    includes: [submission, participant, restriction]
    facts:
      order_id: {type: text, about: the order's reference, table: trade_orders}
      is_tso: {type: flag, about: whether the operators placed it, table: trade_orders}
      side: {type: side, about: buy or sell, table: trade_orders}
      price: {type: EUR/MW, about: its limit price, table: trade_orders}
      good_till: {type: time, about: when it expires, optional: true, table: trade_orders}
      held_mw: {type: MW, about: what the unit holds in this auction}
      lapsed_mw: {type: MW, about: how much of that it has self-lapsed}
      sent_mw: {type: MW, about: its volume before any of it traded, table: submission}
      suspended: {type: flag, about: whether the auction was suspended}
      qualified_mw:
        type: MW
        about: the unit's qualified volume
        if_missing: the register does not give the unit one qualified volume for this product on this day
      scarce_mw: {type: MW, about: "what a scarce requirement that covers the order's scope still lacks, less the TSO's other open orders"}
      unsought_mw: {type: MW, about: "the same, less its open orders for a wider scope too"}
    results:
      may_refuse: {type: flag, about: whether the operators may reject it though it is valid}

  scarcity_bar:
    about: a provider's order or trade, set against the TSO's sell orders
    facts:
      tso_order_open: {type: flag, about: whether a TSO sell order is in the book}
      in_tso_scope: {type: flag, about: whether its zone and quality lie within the scope of one}
    results:
      barred: {type: flag, about: whether it may not pass between providers}

  scarce_requirement:
    about: a requirement in scarcity, when trading has closed
    stage: trading
    includes: auction
    facts:
      requirement: {type: text, about: the requirement's name}
      shortfall_mw: {type: MW, about: what the auction left it short by}
      sought_mw: {type: MW, about: what the TSO's sell orders offered toward it}

  bilateral_trade:
    about: a trade agreed between two units; the facts of a participant are the buyer's
    stage: trading
    decides_validity: true
    includes: [submission, scarcity_bar, participant, restriction]
    facts:
      trade_id: {type: text, about: the trade's reference, table: bilateral_trades}
      seller: {type: text, about: the unit that gives the order up, table: bilateral_trades}
      buyer: {type: text, about: the unit that takes it on, table: bilateral_trades}
      seller_mw: {type: MW, about: what the seller holds}
      buyer_mw: {type: MW, about: what the buyer holds}
      lapsed_mw: {type: MW, about: what the seller has self-lapsed}
      suspended: {type: flag, about: whether the auction was suspended}
      seller_may_sell: {type: flag, about: whether the seller may pass volume on}
      seller_registered: {type: flag, about: whether the seller's registration had not ended}
      seller_under_a_bar: {type: flag, about: whether the seller was suspended or otherwise barred}
      seller_barred_by: {type: text, about: what stands in the seller's way, optional: true}
      approvals_recorded: {type: flag, about: whether the case gives `bilateral_approvals`}
      seller_approved: {type: flag, about: whether the seller approved it, table: bilateral_approvals, if_missing: "`bilateral_approvals` does not say whether the seller approved it"}
      buyer_approved: {type: flag, about: whether the buyer approved it, table: bilateral_approvals, if_missing: "`bilateral_approvals` does not say whether the buyer approved it"}
      qualified_mw:
        type: MW
        about: the buyer's qualified volume
        if_missing: the register does not give the buyer one qualified volume for this product on this day
      quality_kept: {type: flag, about: whether the buyer can provide the quality of all that is sold}
      broken_minimum: {type: text, about: a minimum that the trade would break, optional: true}
    results:
      may_refuse: {type: flag, about: whether the operators may reject it though it is valid}

  validation_result:
    about: the published result of validating an order or a bilateral trade
    stage: trading
    includes: auction
    facts:
      order_id: {type: text, about: the reference of the order or trade}
      status: {type: status, about: the published result, table: status}
      valid: {type: flag, about: whether it keeps every rule}
      refusable: {type: flag, about: whether the operators may reject it all the same, optional: true}

  notifications:
    about: the orders and bilateral trades of one auction that a published table of results leaves out
    stage: trading
    includes: auction
    facts:
      invalid_orders: {type: text, about: the invalid orders with no row, optional: true}
      valid_orders: {type: text, about: the valid orders with no row, optional: true}
      bilaterals: {type: text, about: the bilateral trades with no row, optional: true}

  substitution:
    about: an order's quality, set against a buyer's
    facts:
      response: {type: response, about: the order's response, optional: true}
      ffr_category: {type: count, about: the order's sub-category, optional: true}
      buyer_response: {type: response, about: the buyer's response, optional: true}
      buyer_ffr_category: {type: count, about: the buyer's sub-category, optional: true}
    results:
      may_hold: {type: flag, about: whether the buyer may take the order on}

  traded_minimum:
    about: a requirement, before a trade
    facts:
      required_mw: {type: MW, about: the published volume}
      held_mw: {type: MW, about: the volume held toward it}
    results:
      floor_mw: {type: MW, about: the least that must be held toward it afterwards}

  traded_order:
    about: the volume published as traded on one order in one batch
    stage: trading
    includes: auction
    facts:
      order_id: {type: text, about: the order's reference, table: published_trades}
      unit: {type: text, about: the unit that placed it}
      batch_at: {type: time, about: the time of the batch, table: published_trades}
      traded_mw: {type: MW, about: the published volume, table: published_trades}
      kept_out_by: {type: text, about: why the order is not in this batch, optional: true}
      open_mw: {type: MW, about: what was left of the order}
      whole_only: {type: flag, about: whether it is non-divisible or fill-or-kill}

  batch:
    about: the published trades of one auction in one batch
    stage: trading
    includes: auction
    facts:
      batch_at: {type: time, about: the time of the batch}
      bought_mw: {type: MW, about: the published volume of the buy orders}
      sold_mw: {type: MW, about: the published volume of the sell orders}
      pairs_agree: {type: flag, about: whether the counterparties named add up to those volumes}
      quality_kept: {type: flag, about: whether each buyer can provide the quality that it takes on}
      broken_minimum: {type: text, about: a minimum that the trades break however they are paired, optional: true}
      past_shortfall_mw: {type: MW, about: what the TSO traded when nothing that it counts toward was short any longer}

  match:
    about: a batch that is possible, set against the one that the method gives
    stage: trading
    includes: auction
    facts:
      batch_at: {type: time, about: the time of the batch}
      optimised: {type: flag, about: whether this batch is matched by optimisation}
      welfare_eur: {type: EUR, about: "what the buyers bid less what the sellers asked, for the published trades"}
      best_welfare_eur: {type: EUR, about: the same for the re-run's trades}
      same_volumes: {type: flag, about: "whether each order trades what the re-run gives it, with ties settled in some way"}
      mispaired_mw: {type: MW, about: the volume whose named seller and buyer are at prices that the re-run does not pair}
      mispaid_eur: {type: EUR, about: "how far the sellers' takings at each price are from the re-run's, added up"}

  price_range:
    about: an optimised batch in which no accepted sell is dearer than an accepted buy
    facts:
      marginal_price: {type: EUR/MW, about: the price of the marginal order}
      highest_sell: {type: EUR/MW, about: the highest accepted sell price}
      lowest_buy: {type: EUR/MW, about: the lowest accepted buy price}
      tso_selling: {type: flag, about: whether the seller is the TSO}
    results:
      batch_price: {type: EUR/MW, about: the one price of the batch}

  trade_price:
    about: the price on one published row of an order
    stage: trading
    includes: auction
    facts:
      order_id: {type: text, about: the order's reference, table: published_trades}
      unit: {type: text, about: the unit that placed it}
      is_tso: {type: flag, about: whether the operators placed it}
      traded_mw: {type: MW, about: the published volume, table: published_trades}
      settled_price:
        type: EUR/MW
        about: the published price
        optional: true
        table: published_trades
      due_price: {type: EUR/MW, about: the price that the method gives this order}

parameters:
  - name: trading_opens
    title: Irish time, on the day before, at which secondary trading opens, where the case does not say when the results came out
    type: clock
    values:
      - {value: "16:00", clause: PS-6.2.2, status: proposed}
  - name: trading_closes_before
    title: How long before a period its trading closes and its last batch runs
    type: h
    at_least: 0
    values:
      - {value: 1, clause: SSC-7.2, status: draft}
  - name: batch_interval
    title: Time between batches
    type: h
    at_least: 0.05
    values:
      - {value: 0.5, clause: PS-6.2.2, status: proposed}
  - name: min_trade
    title: Least volume of an order in secondary trading
    type: MW
    above: 0
    values:
      - {value: 0.001, clause: PS-6.2.2, status: proposed}
  - name: tso_sell_price
    title: Price of a TSO sell order
    type: EUR/MW
    values:
      - {value: 0, clause: PS-4.4.2, status: decided}

readings:
  - name: trading_start
    clause: [PS-6.2.2, SSC-7.2, SSC-6.4]
    question: Trading opens when the auction's results come out, and a case may not record when that was.
    default: at_the_timetabled_hour
    choices:
      at_the_timetabled_hour: >
        It opens at `results_at` in `publications`, and failing that at `trading_opens`. Batches keep to the
        hour and the half hour, however early or late that is.
    why: The Code times the results for 16:00, and the consultation ties each batch to a period's gate closure.
  - name: lapsed_volume_sale
    clause: [SSC-7.3.2, WE-E]
    question: The sources do not say whether a unit may sell volume that it has given notice to lapse.
    default: not_for_sale
    choices:
      not_for_sale: What a unit has self-lapsed is no longer its to sell.
      may_be_sold: It may sell that too, and so owes no compensation on it.
    why: A sell order must be consistent with the obligations that the unit still holds.
  - name: order_currency
    clause: [PS-4.2.5.1, SSC-7.3.1]
    question: Bids from Northern Ireland are in sterling, and nothing says what a trade order is in.
    default: euro
    choices:
      euro: Every order is priced in euro.
      unit_currency: An order is priced in its unit's currency, and converted as a bid is. Trades are settled in euro.
    why: Orders from both zones meet in one book, and the sources' examples give one price for all.
  - name: batch_schedule
    clause: [PS-6.2.2, SSC-7.3.3]
    question: The Code matches a period's orders once its gate has closed, while the consultation takes them into every batch.
    default: every_batch
    choices:
      every_batch: Each batch matches the orders of every period that is still open.
      at_gate_closure: A period has a single batch, when its trading closes.
    why: The Code leaves the timetable to the consultation, whose examples carry an order from one batch to the next.
  - name: matching
    clause: [PS-6.3.2, PS-6.3.3.1, PS-6.3.4.1]
    question: The consultation offers three ways to match a batch.
    default: optimisation
    choices:
      optimisation: Any match of the greatest welfare complies.
      simple_a: Sellers from the cheapest up meet buyers from the highest bid down, at the buyer's price.
      simple_b: Sellers from the cheapest up meet buyers from the lowest bid up, at the buyer's price.
    why: The operators prefer it. Under A and B, an order that must trade whole is skipped if there is no room for it.
  - name: tso_matching
    clause: [SSC-6.3.1, PS-7.2.1, PS-14.2.1]
    question: The sources differ on how a TSO sell order is filled, and on what comes off the scarcity price.
    default: own_bid
    choices:
      own_bid: The best bid is filled first, and every buyer gives up its own bid (Table B-2).
      one_price: The batch is optimised, and every buyer gives up the lowest accepted bid (Tables B-1, B-3 and B-4).
    why: The Code is the later text, and says that the deduction differs from one provider to the next.
  - name: two_prices
    clause: PS-6.3.4.6
    question: In case D the two prices are those closest to the marginal price, with no measure of closeness.
    default: least_distance
    choices:
      least_distance: The sum of their distances from it is least.
      least_squares: The sum of the squares of those distances is least.
    why: It leaves one side at the marginal price where it can, as the paper's example starts by doing.
  - name: marginal_order
    clause: PS-6.3.4.6
    question: The price follows the partly accepted order, and a batch may have several or none.
    default: any_partly_accepted
    choices:
      any_partly_accepted: >
        Whichever order is accepted in part may set the price. Where every one is filled, the dearest
        accepted sell or the cheapest accepted buy may set it.
    why: The paper names both ends as able to set the price, and ranks no order above another.
  - name: order_life
    clause: [PS-6.2.2, SSC-7.3.2]
    question: The sources do not say when an order is tested, how long it rests, or what a second order does.
    default: rests_until_replaced
    choices:
      rests_until_replaced: >
        An order is tested when it is sent, and joins the first batch at or after that time. What is left
        rests until it expires, a newer valid order of the unit replaces it, or the unit's holding no
        longer supports it. It cannot trade while its unit may not, and may be cancelled then. An order that is too large is rejected, not trimmed.
    why: A unit may have only one pair in a batch, and good-till would mean nothing if orders did not rest.
  - name: what_is_traded
    clause: [SSC-7.3.5, SSC-7.3.7]
    question: A unit may hold orders of several categories and prices, and the published trades may name no counterparty.
    default: oldest_first
    choices:
      oldest_first: >
        What a unit has held longest is sold first. The cheapest seller supplies the highest bidder, and so
        on, unless that would break a quality or a minimum. Orders at one price, parcels of one age and things
        sent at one moment may be taken in any order. For the minimums, volume
        takes the zone of whoever holds it and keeps the quality of the order.
    why: An order keeps its quality and its price when it changes hands.
  - name: tso_order_scope
    clause: [PS-7.2.2, SSC-6.3.1]
    question: >
      The proposal stops other trade only for the quality and zone that are short, yet its example lets no
      other seller into the batch. Nothing says what category the TSO's buyers get.
    default: own_scope
    choices:
      own_scope: >
        While a TSO order is open and something in its scope is short, volume within its scope cannot be sold, nor moved into or out of that
        scope bilaterally, and a buyer that could fill it meets the TSO alone. The other orders are matched
        apart. Each TSO buyer's order is of its own category. An order that states no scope is for the
        all-island total, or for the one scarce requirement if there is only one.
      whole_auction: The same, but every other sell order and bilateral trade in the auction is stopped.
    why: It is what the proposal itself says, for sell orders and for bilateral trades alike.

rules:
  - id: trading.opening
    clause: [SSC-7.2, PS-6.2.2]
    status: draft
    title: Trading opens when the results are published
    for_each: submission
    define:
      has_opened: results_at <= submitted_at if given(results_at) else at(trading_day - 1, trading_opens) <= submitted_local
    readings: trading_start
    examples:
      - {given: {results_at: "2027-06-14T15:45:00+01:00", submitted_at: "2027-06-14T15:45:00+01:00"}, gives: {has_opened: true}}
      - {given: {results_at: "2027-06-14T18:00:00+01:00", submitted_at: "2027-06-14T16:30:00+01:00"}, gives: {has_opened: false}}
      - {given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T16:00:00"}, gives: {has_opened: true}}

  - id: trading.window
    clause: [SSC-7.2, PS-6.2.2]
    status: draft
    title: Trading runs from the publication of results until shortly before the period
    for_each: submission
    define:
      trading_closes: period_start - trading_closes_before
      in_window: has_opened and submitted_at <= trading_closes
      tradable_volume: mw >= min_trade and multiple_of(mw, volume_step)
    meaning: {tradable_volume: "A traded volume is at least the minimum, in whole volume steps"}
    readings: trading_start
    examples:
      - given: {trading_day: 2027-06-15, submitted_local: "2027-06-14T15:59:59"}
        gives: {in_window: false}
      - given:
          trading_day: 2027-06-15
          period_start: "2027-06-15T12:00:00+01:00"
          submitted_at: "2027-06-15T11:00:00+01:00"
          submitted_local: "2027-06-15T11:00:00"
        gives: {in_window: true}
      - given: {period_start: "2027-06-15T12:00:00+01:00", submitted_at: "2027-06-15T11:00:01+01:00"}
        gives: {in_window: false}

  - id: trading.batch-times
    clause: [PS-6.2.2, SSC-7.3.3]
    status: proposed
    title: A batch runs at each half hour while trading is open, and as it closes
    for_each: batch_time
    define:
      batch_runs: >
        submitted_at == trading_closes
        or (batch_schedule == "every_batch" and multiple_of(since_midnight, batch_interval) and in_window)
    examples:
      - {given: {submitted_at: "2027-06-14T17:00:00Z", trading_closes: "2027-06-15T11:00:00Z", since_midnight: 18, in_window: true}, gives: {batch_runs: true}}
      - {given: {submitted_at: "2027-06-14T17:15:00Z", trading_closes: "2027-06-15T11:00:00Z", since_midnight: 18.25, in_window: true}, gives: {batch_runs: false}}

  - id: order.price-in-euro
    clause: [SSC-7.3.1, PS-4.2.5.1]
    status: draft
    title: An order is matched at its price in euro
    for_each: order_price
    define:
      one_to_one: 1
      limit_price: >
        round(stated_price / exchange_rate, 2) if order_currency == "unit_currency" and zone == "NI"
        else stated_price * one_to_one
    meaning: {one_to_one: A price in euro needs no converting}
    examples:
      - {given: {zone: NI, stated_price: 4, gbp_per_eur: 0.8}, gives: {limit_price: 4}}
      - {given: {zone: NI, stated_price: 4, gbp_per_eur: 0.8}, set: {order_currency: unit_currency}, gives: {limit_price: 5}}

  - id: trading.restrictions
    clause: SSC-7.3.2
    status: draft
    title: The TSOs may limit the number of parties that buy, and the density of provision
    for_each: restriction
    define:
      too_many_buyers: given(most_buyers) and buying_parties > most_buyers
      too_dense: given(most_density_mw) and buying_parties > 0 and total_mw > most_density_mw * holding_parties
    readings: trading_restrictions
    examples:
      - {given: {most_buyers: 2, buying_parties: 3}, gives: {too_many_buyers: true, too_dense: false}}
      - {given: {most_density_mw: 30, buying_parties: 1, total_mw: 61, holding_parties: 2}, gives: {too_many_buyers: false, too_dense: true}}

  - id: order.may-be-refused
    clause: [SSC-7.3.2, PS-7.2.2]
    status: draft
    title: A valid order may be rejected if, filled along with the others, it would pass a limit or the shortfall, or for a suspension
    for_each: trade_order
    define:
      may_refuse: mw > unsought_mw if is_tso else too_many_buyers or too_dense or suspension_bears
      suspension_bears: >
        (given(period_bar) and side == "buy" and barred_in_period) or (given(moment_bar) and under_a_bar)
    meaning: {suspension_bears: "The unit is suspended, or buys for a period in which it will be"}
    examples:
      - {given: {is_tso: true, mw: 20, unsought_mw: 0}, gives: {may_refuse: true}}
      - {given: {is_tso: false}, gives: {may_refuse: false}}

  - id: order.auction-ran
    clause: [SSC-7.2, SSC-6.3.1]
    status: draft
    title: No order is placed in an auction that was suspended
    for_each: trade_order
    require: not suspended
    otherwise: the auction was suspended, so trading never opened
    examples:
      - {given: {suspended: false}, holds: true}
      - {given: {suspended: true}, holds: false}

  - id: order.in-window
    clause: [SSC-7.2, PS-6.2.2]
    status: draft
    title: An order is placed while trading is open
    for_each: trade_order
    require: in_window
    otherwise: >
      it was submitted at {submitted_at}, and trading ran from the publication of the results
      to {trading_closes}
    examples:
      - {given: {in_window: true}, holds: true}
      - {given: {in_window: false}, holds: false}

  - id: order.minimum-volume
    clause: PS-6.2.2
    status: proposed
    title: An order is for at least the minimum volume, in whole volume steps
    for_each: trade_order
    require: tradable_volume
    otherwise: it is for {mw}, and an order is for at least {min_trade} in steps of {volume_step}
    examples:
      - {given: {mw: 0.001}, holds: true}
      - {given: {mw: 0}, holds: false}
      - {given: {mw: 1.0005}, holds: false}

  - id: order.good-till
    clause: PS-6.2.2
    status: proposed
    title: An order does not expire before it is placed
    for_each: trade_order
    when: given(good_till)
    require: good_till >= submitted_at
    otherwise: it expires at {good_till}, before it was submitted
    examples:
      - {given: {good_till: "2027-06-15T10:00:00Z", submitted_at: "2027-06-15T10:00:00Z"}, holds: true}
      - {given: {good_till: "2027-06-15T09:00:00Z", submitted_at: "2027-06-15T10:00:00Z"}, holds: false}

  - id: order.sell-within-holding
    clause: SSC-7.3.2
    status: draft
    title: A unit sells no more than it holds
    for_each: trade_order
    when: side == "sell" and not is_tso
    require: mw <= held_mw
    otherwise: it sells {mw}, and {unit} holds {held_mw}
    readings: order_life
    examples:
      - {given: {side: sell, is_tso: false, mw: 10, held_mw: 10}, holds: true}
      - {given: {side: sell, is_tso: false, mw: 10.001, held_mw: 10}, holds: false}

  - id: order.sell-not-lapsed
    clause: [SSC-7.3.2, WE-E]
    status: draft
    title: A unit does not sell what it has self-lapsed
    for_each: trade_order
    when: side == "sell" and lapsed_mw > 0 and lapsed_volume_sale == "not_for_sale"
    require: mw <= held_mw - lapsed_mw
    otherwise: it sells {mw}, and {unit} had lapsed {lapsed_mw} of its {held_mw}
    examples:
      - {given: {side: sell, mw: 6, held_mw: 10, lapsed_mw: 4}, holds: true}
      - {given: {side: sell, mw: 7, held_mw: 10, lapsed_mw: 4}, holds: false}

  - id: order.buyer-qualified
    clause: [SSC-5.1, SSC-7.3.2]
    status: draft
    title: Only a unit qualified for the product may buy
    for_each: trade_order
    when: side == "buy"
    require: qualified
    otherwise: "{unit} is not a unit qualified for {service} {direction}"
    examples:
      - {given: {side: buy, qualified: true}, holds: true}
      - {given: {side: buy, qualified: false}, holds: false}

  - id: order.in-the-matrix
    clause: [SSC-5.3, SSC-7.3.2]
    status: draft
    title: An order comes from a unit that is registered to trade the product
    for_each: trade_order
    when: not is_tso and (qualified or held_mw > 0)
    require: may_sell or not still_registered if side == "sell" else may_buy or not may_bid or gone_by_period
    otherwise: "{unit} may not trade, as {barred_by}"
    examples:
      - {given: {is_tso: false, qualified: true, side: sell, may_sell: true}, holds: true}
      - {given: {is_tso: false, qualified: true, side: buy, may_bid: true, may_buy: false}, holds: false}

  - id: order.seller-registered
    clause: [SSC-5.1, SSC-4.6]
    status: draft
    title: A unit sells only while it is registered
    for_each: trade_order
    when: side == "sell" and not is_tso
    require: may_sell or still_registered
    otherwise: "{unit} may not sell, as {barred_by}"
    readings: barred_bids
    examples:
      - {given: {side: sell, is_tso: false, still_registered: true}, holds: true}
      - {given: {side: sell, is_tso: false, still_registered: false}, holds: false}

  - id: order.buyer-not-barred
    clause: [SSC-4.6, SSC-4.3, SSC-7.3.2]
    status: draft
    title: A unit buys only while it is registered and not barred
    for_each: trade_order
    when: side == "buy" and qualified
    require: may_buy or (may_bid and not gone_by_period)
    otherwise: "{unit} may not buy, as {barred_by}"
    readings: barred_bids
    examples:
      - {given: {side: buy, qualified: true, may_buy: true}, holds: true}
      - {given: {side: buy, qualified: true, may_buy: false, may_bid: false}, holds: false}

  - id: order.within-limits
    clause: SSC-7.3.2
    status: draft
    title: A provider's order keeps to any least and greatest volume that the TSOs set
    for_each: trade_order
    when: not is_tso
    require: (not given(least_mw) or sent_mw >= least_mw) and (not given(most_mw) or sent_mw <= most_mw)
    otherwise: its {sent_mw} is outside the TSOs' limits on volume
    readings: trading_restrictions
    examples:
      - {given: {is_tso: false, sent_mw: 5, least_mw: 5, most_mw: 5}, holds: true}
      - {given: {is_tso: false, sent_mw: 6, most_mw: 5}, holds: false}

  - id: order.buy-within-qualification
    clause: [PS-6.3.3.1, SSC-7.3.2]
    status: proposed
    title: A unit buys no more than takes it to its qualified volume
    for_each: trade_order
    when: side == "buy" and qualified
    require: held_mw + mw <= qualified_mw
    otherwise: it would take {unit} to {held_mw + mw}, past its qualified {qualified_mw}
    readings: order_life
    examples:
      - {given: {side: buy, qualified: true, mw: 5, held_mw: 15, qualified_mw: 20}, holds: true}
      - {given: {side: buy, qualified: true, mw: 5.001, held_mw: 15, qualified_mw: 20}, holds: false}

  - id: order.tso-in-scarcity
    clause: [PS-7.2.2, SSC-7.4, PS-4.4.2]
    status: decided
    title: The operators sell only what a scarce requirement lacks, at a price of zero
    for_each: trade_order
    when: is_tso and side == "sell"
    require: price == tso_sell_price and mw <= scarce_mw
    otherwise: the TSO offers {mw} at {price}, and may offer {scarce_mw} at {tso_sell_price}
    readings: [tso_order_scope, scarcity_trigger]
    examples:
      - {given: {is_tso: true, side: sell, price: 0, mw: 90, scarce_mw: 90}, holds: true}
      - {given: {is_tso: true, side: sell, price: 0, mw: 91, scarce_mw: 90}, holds: false}
      - {given: {is_tso: true, side: sell, price: 1, mw: 90, scarce_mw: 90}, holds: false}

  - id: order.tso-seeks-shortfall
    clause: [PS-4.4.2, PS-7.2.2]
    status: decided
    title: The operators offer the whole of a scarce requirement's shortfall in secondary trading
    for_each: scarce_requirement
    require: sought_mw >= shortfall_mw
    severity: note
    otherwise: the {requirement} is {shortfall_mw} short, and the TSO's sell orders sought {sought_mw} of that
    published: sought_mw
    expected: shortfall_mw
    readings: scarcity_trigger
    examples:
      - {given: {sought_mw: 90, shortfall_mw: 90}, holds: true}
      - {given: {sought_mw: 0, shortfall_mw: 90}, holds: false}

  - id: trading.scarcity-bar
    clause: PS-7.2.2
    status: proposed
    title: An open TSO sell order stops trade between providers within its scope
    for_each: scarcity_bar
    define:
      barred: tso_order_open and (in_tso_scope or tso_order_scope == "whole_auction")
    examples:
      - {given: {tso_order_open: true, in_tso_scope: true}, gives: {barred: true}}
      - {given: {tso_order_open: true, in_tso_scope: false}, gives: {barred: false}}
      - {given: {tso_order_open: true, in_tso_scope: false}, set: {tso_order_scope: whole_auction}, gives: {barred: true}}

  - id: bilateral.may-be-refused
    clause: SSC-7.3.2
    status: draft
    title: A valid bilateral trade may be rejected if it would pass a limit on buyers or on density, or for a suspension
    for_each: bilateral_trade
    define:
      may_refuse: too_many_buyers or too_dense or (given(period_bar) and barred_in_period) or (given(seller_barred_by) and seller_under_a_bar)
    examples:
      - {given: {most_buyers: 1, buying_parties: 2}, gives: {may_refuse: true}}
      - {given: {}, gives: {may_refuse: false}}

  - id: bilateral.auction-ran
    clause: [SSC-7.2, SSC-7.3.4]
    status: draft
    title: No bilateral trade goes through in an auction that was suspended
    for_each: bilateral_trade
    require: not suspended
    otherwise: the auction was suspended, so trading never opened
    examples:
      - {given: {suspended: false}, holds: true}
      - {given: {suspended: true}, holds: false}

  - id: bilateral.in-window
    clause: [SSC-7.2, SSC-7.3.4]
    status: draft
    title: A bilateral trade is notified while trading is open
    for_each: bilateral_trade
    require: in_window
    otherwise: >
      it was submitted at {submitted_at}, and trading ran from the publication of the results
      to {trading_closes}
    examples:
      - {given: {in_window: true}, holds: true}
      - {given: {in_window: false}, holds: false}

  - id: bilateral.within-holding
    clause: [SSC-7.3.4, SSC-7.3.2]
    status: draft
    title: A bilateral trade moves a tradable volume that the seller holds to another unit
    for_each: bilateral_trade
    require: tradable_volume and mw <= seller_mw and seller != buyer
    otherwise: it moves {mw} to {buyer} from {seller}, which holds {seller_mw}
    examples:
      - {given: {mw: 5, seller_mw: 5, seller: A, buyer: B}, holds: true}
      - {given: {mw: 6, seller_mw: 5, seller: A, buyer: B}, holds: false}
      - {given: {mw: 5, seller_mw: 5, seller: A, buyer: A}, holds: false}

  - id: bilateral.within-qualification
    clause: [SSC-7.3.4, SSC-7.3.2]
    status: draft
    title: The buyer is qualified for all that it would hold
    for_each: bilateral_trade
    require: qualified and buyer_mw + mw <= qualified_mw
    otherwise: "{buyer} is not qualified for the {buyer_mw + mw} that it would hold"
    examples:
      - {given: {qualified: true, mw: 5, buyer_mw: 15, qualified_mw: 20}, holds: true}
      - {given: {qualified: true, mw: 6, buyer_mw: 15, qualified_mw: 20}, holds: false}

  - id: bilateral.not-lapsed
    clause: [SSC-7.3.2, WE-E]
    status: draft
    title: The seller does not pass on what it has self-lapsed
    for_each: bilateral_trade
    when: lapsed_mw > 0 and lapsed_volume_sale == "not_for_sale"
    require: mw <= seller_mw - lapsed_mw
    otherwise: it moves {mw}, and {seller} had lapsed {lapsed_mw} of its {seller_mw}
    examples:
      - {given: {mw: 6, seller_mw: 10, lapsed_mw: 4}, holds: true}
      - {given: {mw: 7, seller_mw: 10, lapsed_mw: 4}, holds: false}

  - id: bilateral.in-the-matrix
    clause: [SSC-5.3, SSC-7.3.4]
    status: draft
    title: Both sides of a bilateral trade are registered to trade the product
    for_each: bilateral_trade
    require: (seller_may_sell or not seller_registered) and (may_buy or not may_bid or gone_by_period)
    otherwise: "{buyer if seller_may_sell else seller} may not trade, as {barred_by if seller_may_sell else seller_barred_by}"
    examples:
      - {given: {seller_may_sell: true, may_buy: true}, holds: true}
      - {given: {seller_may_sell: true, may_bid: true, may_buy: false}, holds: false}
      - {given: {seller_may_sell: false, seller_registered: true}, holds: false}

  - id: bilateral.seller-registered
    clause: [SSC-5.1, SSC-4.6]
    status: draft
    title: The seller is still registered
    for_each: bilateral_trade
    require: seller_may_sell or seller_registered
    otherwise: "{seller} may not sell, as {seller_barred_by}"
    readings: barred_bids
    examples:
      - {given: {seller_may_sell: false, seller_registered: true}, holds: true}
      - {given: {seller_may_sell: false, seller_registered: false}, holds: false}

  - id: bilateral.buyer-not-barred
    clause: [SSC-4.6, SSC-4.3, SSC-7.3.4]
    status: draft
    title: The buyer is registered and not barred
    for_each: bilateral_trade
    when: qualified
    require: may_buy or (may_bid and not gone_by_period)
    otherwise: "{buyer} may not buy, as {barred_by}"
    readings: barred_bids
    examples:
      - {given: {qualified: true, may_buy: true}, holds: true}
      - {given: {qualified: true, may_buy: false, may_bid: false}, holds: false}

  - id: bilateral.both-approve
    clause: SSC-7.3.4
    status: draft
    title: Both sides approve a bilateral trade
    for_each: bilateral_trade
    when: approvals_recorded
    require: seller_approved and buyer_approved
    otherwise: it lacks the approval of one side or both
    examples:
      - {given: {approvals_recorded: true, seller_approved: true, buyer_approved: true}, holds: true}
      - {given: {approvals_recorded: true, buyer_approved: false}, holds: false}

  - id: bilateral.within-limits
    clause: [SSC-7.3.2, SSC-7.3.4]
    status: draft
    title: A bilateral trade keeps to any least and greatest volume that the TSOs set
    for_each: bilateral_trade
    require: (not given(least_mw) or mw >= least_mw) and (not given(most_mw) or mw <= most_mw)
    otherwise: its {mw} is outside the TSOs' limits on volume
    readings: trading_restrictions
    examples:
      - {given: {mw: 5, least_mw: 5, most_mw: 5}, holds: true}
      - {given: {mw: 4, least_mw: 5}, holds: false}

  - id: bilateral.quality
    clause: SSC-7.3.5
    status: draft
    title: An order passes only to a unit of the same quality or better
    for_each: bilateral_trade
    require: quality_kept
    otherwise: "{buyer} cannot provide the quality of what {seller} sells"
    examples:
      - {given: {quality_kept: true}, holds: true}
      - {given: {quality_kept: false}, holds: false}

  - id: bilateral.minimums
    clause: SSC-7.3.5
    status: draft
    title: A bilateral trade breaks no minimum
    for_each: bilateral_trade
    require: not given(broken_minimum)
    otherwise: it would leave the {broken_minimum} short
    examples:
      - {given: {}, holds: true}
      - {given: {broken_minimum: Ireland minimum}, holds: false}

  - id: bilateral.not-in-scarcity
    clause: PS-7.2.2
    status: proposed
    title: No bilateral trade goes through within the scope of an open TSO sell order
    for_each: bilateral_trade
    require: not barred
    otherwise: a TSO sell order was open
    readings: tso_order_scope
    examples:
      - {given: {tso_order_open: false}, holds: true}
      - {given: {tso_order_open: true, in_tso_scope: true}, holds: false}

  - id: trading.validation-result
    clause: [SSC-7.3.6, SSC-7.3.2]
    status: draft
    title: An order or a bilateral trade is accepted when it keeps every rule, unless it may be refused, and never otherwise
    for_each: validation_result
    require: valid if status == "accepted" else not valid or (given(refusable) and refusable)
    otherwise: "{order_id} was wrongly {status}"
    published: status
    expected: '"accepted" if valid else "rejected"'
    examples:
      - {given: {status: rejected, valid: false}, holds: true}
      - {given: {status: rejected, valid: true}, holds: false}
      - {given: {status: rejected, valid: true, refusable: true}, holds: true}

  - id: trading.rejection-notified
    clause: SSC-7.3.6
    status: draft
    title: An order that fails validation has a published result
    for_each: notifications
    require: not given(invalid_orders)
    otherwise: "`published_order_status` has no row for {invalid_orders}, which should have been rejected"
    examples:
      - {given: {}, holds: true}
      - {given: {invalid_orders: T1}, holds: false}

  - id: trading.bilateral-notified
    clause: SSC-7.3.6
    status: draft
    title: A bilateral trade has a published result, whether it went through or not
    for_each: notifications
    require: not given(bilaterals)
    otherwise: "`published_bilateral_status` has no row for {bilaterals}"
    examples:
      - {given: {}, holds: true}
      - {given: {bilaterals: X1}, holds: false}

  - id: trading.acceptance-listed
    clause: SSC-7.3.6
    status: assumed
    title: A valid order with no published result is noted, as only a rejection has to be notified
    for_each: notifications
    require: not given(valid_orders)
    severity: note
    otherwise: "`published_order_status` has no row for {valid_orders}, which the rules accept"
    examples:
      - {given: {}, holds: true}
      - {given: {valid_orders: T1}, holds: false}

  - id: trading.substitution
    clause: [SSC-7.3.5, PS-6.3.3.1, PS-6.3.4.3]
    status: draft
    title: A buyer may take on an order of its own quality or a lower one
    for_each: substitution
    define:
      may_hold: >
        (not given(response) or response == "static" or buyer_response == "dynamic")
        and (not given(ffr_category) or buyer_ffr_category <= ffr_category)
    examples:
      - {given: {response: static, buyer_response: dynamic}, gives: {may_hold: true}}
      - {given: {response: dynamic, buyer_response: static}, gives: {may_hold: false}}
      - {given: {response: static, buyer_response: dynamic, ffr_category: 1, buyer_ffr_category: 2}, gives: {may_hold: false}}
      - {given: {}, gives: {may_hold: true}}

  - id: trading.minimum-floor
    clause: [SSC-7.3.5, PS-6.3.4.3]
    status: draft
    title: Trading may not take a minimum below its volume, nor a short one any lower
    for_each: traded_minimum
    define:
      floor_mw: min(required_mw, held_mw)
    readings: what_is_traded
    examples:
      - {given: {required_mw: 100, held_mw: 120}, gives: {floor_mw: 100}}
      - {given: {required_mw: 100, held_mw: 80}, gives: {floor_mw: 80}}

  - id: trading.order-book
    clause: [PS-6.2.2, SSC-7.3.3, PS-7.2.2]
    status: proposed
    title: Each batch takes the open orders, one for each unit, and a TSO order shuts other sellers out
    computed_by: engine/markets/dassa/trading/auction.py:AuctionTrading
    method: >
      Goes through an auction's orders, bilateral trades and batches in time order. What a batch
      leaves of an order, the TSO's included, is carried to the next, unless it is fill-or-kill.
    assumes: [limit.volume, bilateral.approved]
    readings: [order_life, batch_schedule, tso_order_scope]
    tests:
      - tests/engine/markets/dassa/trading/test_order_book.py::test_an_order_rests_until_it_expires_or_is_replaced
      - tests/engine/markets/dassa/trading/test_source_examples.py::test_tables_b3_and_b4_carry_the_tso_order_forward

  - id: trading.holdings
    clause: [SSC-7.3.7, SSC-7.3.5, SSC-7.1]
    status: draft
    title: A unit holds its award and what it bought, less what it sold; each order keeps its category and price
    computed_by: engine/markets/dassa/trading/holdings.py:Holdings
    method: A ledger of parcels, each with its holder, its seller, the original winner and the order's category.
    assumes: [match.greatest-welfare, match.price-order, match.pairs]
    readings: what_is_traded
    tests: tests/engine/markets/dassa/trading/test_order_book.py::test_an_order_keeps_its_category_and_price_through_two_trades

  - id: trade.in-the-book
    clause: [SSC-7.3.3, PS-6.2.2]
    status: decided
    title: Only an order that is in a batch may trade in it
    for_each: traded_order
    require: not given(kept_out_by)
    otherwise: order {order_id} traded {traded_mw} at {batch_at}, but {kept_out_by}
    published: traded_mw
    expected: traded_mw * 0
    readings: [order_life, trading_start, tso_order_scope, lapsed_volume_sale]
    examples:
      - {given: {}, holds: true}
      - {given: {kept_out_by: it had expired}, holds: false}

  - id: trade.within-order
    clause: PS-6.2.2
    status: proposed
    title: An order trades no more than is left of it, in whole volume steps, and whole if it is non-divisible
    for_each: traded_order
    when: not given(kept_out_by)
    require: traded_mw == open_mw if whole_only else (traded_mw <= open_mw and multiple_of(traded_mw, volume_step))
    otherwise: >
      order {order_id} traded {traded_mw} at {batch_at}, and could trade
      {"only the whole of" if whole_only else "whole steps up to"} {open_mw}
    published: traded_mw
    expected: open_mw
    examples:
      - {given: {whole_only: false, traded_mw: 4, open_mw: 9}, holds: true}
      - {given: {whole_only: true, traded_mw: 4, open_mw: 9}, holds: false}
      - {given: {whole_only: false, traded_mw: 10, open_mw: 9}, holds: false}

  - id: batch.balance
    clause: PS-6.3.4.3
    status: proposed
    title: In each batch, what is bought is what is sold
    for_each: batch
    require: bought_mw == sold_mw and pairs_agree
    otherwise: >
      the batch at {batch_at} has {bought_mw} bought and {sold_mw}
      sold{"" if pairs_agree else ", which the counterparties named do not add up to"}
    published: bought_mw
    expected: sold_mw
    examples:
      - {given: {bought_mw: 5, sold_mw: 5, pairs_agree: true}, holds: true}
      - {given: {bought_mw: 5, sold_mw: 4, pairs_agree: true}, holds: false}

  - id: batch.quality
    clause: [SSC-7.3.5, PS-6.3.4.3]
    status: draft
    title: No order passes to a buyer of lower quality
    for_each: batch
    require: quality_kept
    otherwise: the batch at {batch_at} passes an order to a buyer of lower quality
    examples:
      - {given: {quality_kept: true}, holds: true}
      - {given: {quality_kept: false}, holds: false}

  - id: batch.minimums
    clause: [SSC-7.3.5, PS-6.3.4.3]
    status: draft
    title: A batch breaks no minimum
    for_each: batch
    require: not given(broken_minimum)
    otherwise: the batch at {batch_at} leaves the {broken_minimum} short
    readings: what_is_traded
    examples:
      - {given: {}, holds: true}
      - {given: {broken_minimum: Ireland minimum}, holds: false}

  - id: batch.within-shortfall
    clause: [PS-7.2.2, PS-7.2.1, SSC-6.3.1]
    status: decided
    title: The TSO trades no more than is still short
    for_each: batch
    require: past_shortfall_mw <= 0
    otherwise: in the batch at {batch_at} the TSO trades {past_shortfall_mw} more than was still short
    published: sold_mw
    expected: sold_mw - past_shortfall_mw
    readings: [tso_order_scope, scarcity_trigger]
    examples:
      - {given: {past_shortfall_mw: 0}, holds: true}
      - {given: {past_shortfall_mw: 20}, holds: false}

  - id: trading.matching
    clause: [SSC-7.3.3, PS-6.3.4.3, PS-6.3.3.1]
    status: proposed
    title: Either method of matching keeps the checks on a batch and on a traded order
    computed_by: engine/markets/dassa/trading/conditions.py:Conditions
    method: >
      Takes from those checks the least and the most that may trade, and whether quality, each minimum and
      the shortfall bind. If its match then breaks a check that is not linear, the trading is unchecked.
    assumes: [trade.in-the-book, trade.within-order, batch.balance]
    tests: tests/engine/markets/dassa/trading/test_trading_amendments.py::test_an_added_check_bounds_the_match

  - id: match.optimisation
    clause: [PS-6.3.4.2, PS-6.3.4.3]
    status: proposed
    title: A batch is matched for the greatest welfare
    computed_by: engine/markets/dassa/trading/optimise.py:best_match
    method: >
      A mixed-integer model in Pyomo of the volume from each seller's parcels to each buyer, checked
      again in whole numbers. It is not needed where the plain merit order keeps every constraint.
    readings: matching
    tests: tests/engine/markets/dassa/trading/test_matching.py::test_the_match_has_the_welfare_that_brute_force_finds

  - id: match.simple
    clause: [PS-6.3.3.1, SSC-6.3.1, PS-7.2.1]
    status: proposed
    title: In simple matching, orders are paired in price order
    computed_by: engine/markets/dassa/trading/simple.py:simple_match
    method: >
      Pairs orders whose prices cross, as far as quality and minimums allow. If that splits a
      non-divisible order, the first such is passed over and the pairing starts again. It goes on while any
      pair can trade. Orders at one price may be taken in any order.
    readings: [matching, tso_matching]
    tests: tests/engine/markets/dassa/trading/test_source_examples.py::test_table_b2_pays_each_buyer_scarcity_less_its_own_bid

  - id: match.greatest-welfare
    clause: PS-6.3.4.2
    status: proposed
    title: No other match of a batch has greater welfare
    for_each: match
    when: optimised
    require: welfare_eur >= best_welfare_eur
    otherwise: the batch at {batch_at} has a welfare of {welfare_eur}, and another match has {best_welfare_eur}
    published: welfare_eur
    expected: best_welfare_eur
    impact: best_welfare_eur - welfare_eur
    readings: [matching, batch_schedule, tso_order_scope, order_currency]
    examples:
      - {given: {optimised: true, welfare_eur: 10, best_welfare_eur: 10}, holds: true}
      - {given: {optimised: true, welfare_eur: 9.99, best_welfare_eur: 10}, holds: false}

  - id: match.price-order
    clause: [PS-6.3.3.1, SSC-6.3.1]
    status: proposed
    title: A batch matched in price order trades what that order gives
    for_each: match
    when: not optimised
    require: same_volumes
    otherwise: the batch at {batch_at} does not trade the volumes that matching in price order gives
    published: welfare_eur
    expected: best_welfare_eur
    impact: abs(best_welfare_eur - welfare_eur)
    readings: [matching, tso_matching, batch_schedule, order_currency]
    examples:
      - {given: {optimised: false, same_volumes: true}, holds: true}
      - {given: {optimised: false, same_volumes: false}, holds: false}

  - id: match.pairs
    clause: PS-6.3.3.1
    status: proposed
    title: A batch matched in price order pairs each seller with the buyers that this order gives it
    for_each: match
    when: not optimised and same_volumes
    require: mispaired_mw == 0
    otherwise: the batch at {batch_at} passes {mispaired_mw} between orders that matching in price order does not pair
    published: mispaired_mw
    expected: mispaired_mw * 0
    impact: mispaid_eur
    readings: [matching, tso_matching]
    examples:
      - {given: {optimised: false, same_volumes: true, mispaired_mw: 0}, holds: true}
      - {given: {optimised: false, same_volumes: true, mispaired_mw: 20}, holds: false}

  - id: trade-price.one-price
    clause: [PS-6.3.4.6, PS-6.3.4.4, PS-6.3.4.5]
    status: proposed
    title: The price is the marginal order's, moved into the range that all accepted orders allow
    for_each: price_range
    define:
      batch_price: min(max(marginal_price, highest_sell), lowest_buy)
    readings: marginal_order
    examples:
      - {given: {tso_selling: false, marginal_price: 24, highest_sell: 24, lowest_buy: 25}, gives: {batch_price: 24}}
      - {given: {tso_selling: false, marginal_price: 590, highest_sell: 90, lowest_buy: 120}, gives: {batch_price: 120}}

  - id: trade-price.tso-order
    clause: [PS-14.2.3, PS-7.2.2]
    status: proposed
    title: Against a TSO order, the lowest accepted buy sets the price
    exception_to: trade-price.one-price
    when: tso_selling
    define:
      batch_price: lowest_buy
    readings: tso_matching
    examples:
      - {given: {tso_selling: true, marginal_price: 0, highest_sell: 0, lowest_buy: 15}, gives: {batch_price: 15}}

  - id: trade-price.two-prices
    clause: [PS-6.3.4.6, PS-14.1.3]
    status: proposed
    title: Where no one price suits every accepted order, buyers and sellers each have their own
    computed_by: engine/markets/dassa/trading/prices.py:two_prices
    method: >
      An order that its side's price would put out of merit is settled as bid. Of the pairs of prices
      that balance the payments, those nearest the marginal price are taken, and rounded to the cent.
    readings: [two_prices, marginal_order]
    tests: tests/engine/markets/dassa/trading/test_source_examples.py::test_the_order_books_of_appendix_a

  - id: trade-price.settled
    clause: [PS-6.3.4.6, PS-6.3.3.1]
    status: proposed
    title: Each order is settled at the price that the method gives it
    for_each: trade_price
    when: not is_tso or (given(settled_price) and settled_price != tso_sell_price)
    require: given(settled_price) and settled_price == due_price
    otherwise: order {order_id} is settled at {settled_price}, and the method gives {due_price}
    published: settled_price
    expected: due_price
    impact: abs(settled_price - due_price) * traded_mw
    readings: order_currency
    examples:
      - {given: {is_tso: false, settled_price: 24, due_price: 24}, holds: true}
      - {given: {is_tso: false, settled_price: 25, due_price: 24}, holds: false}
      - {given: {is_tso: true, due_price: 24}, holds: true}
