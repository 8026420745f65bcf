# The tables of an energy case. None is needed: a case may hold any one part of the market.

groups:
  auction:
    auction: {type: auction, about: "The day-ahead auction, or one of the three intraday auctions"}
  period:
    trading_day: {type: date, about: "The trading day, which starts at 23:00 on the day before"}
    period: {type: integer, about: "From 1: the day-ahead period (an hour, unless `day_ahead_hours` is set) in that market and for FTRs; otherwise the half hour"}
  day:
    trading_day: {type: date, about: The trading day}
  owner:
    unit: {type: text, about: The unit that trades}
    party: {type: text, optional: true, about: Who owns it}
    side: {type: side, about: Whether it buys or sells}

tables:
  auction_orders:
    about: Every order of a zone, a row for each price and quantity; a block has one row a period
    groups: [period, auction, owner]
    key: [order_id, trading_day, auction, period, step]
    columns:
      order_id: {type: text, about: The order}
      zone: {type: zone, about: The bidding zone}
      order_type: {type: order_type, about: A linked or exclusive block is a `block` with a row in `order_conditions`}
      step: {type: integer, about: Numbers the order's pairs within a period}
      price: {type: number, currency: EUR, about: "The limit, per MWh"}
      mwh: {type: number, above: 0, about: "This pair's own quantity, not a running total"}
      submitted_at: {type: time, optional: true, about: "If empty, the order is taken to be in time"}
      assumed_mwh:
        type: number
        optional: true
        at_least: 0
        about: For a re-run only, what it takes as accepted of this row of a block or complex order

  order_conditions:
    about: The links between blocks, and the conditions of complex orders
    groups: [day, auction]
    key: [order_id, trading_day, auction]
    columns:
      order_id: {type: text, about: The order}
      parent_id: {type: text, optional: true, about: A child block's parent}
      exclusive_group: {type: text, optional: true, about: A name shared by the blocks of one group}
      fixed_eur: {type: number, optional: true, currency: EUR, at_least: 0, about: The fixed term of a minimum income}
      variable_eur_mwh: {type: number, optional: true, currency: EUR, about: Its variable term}
      stop_periods: {type: integer, optional: true, at_least: 0, about: "The length of a scheduled stop, from the start of the day"}
      increase_mwh: {type: number, optional: true, at_least: 0, about: The most by which the volume may rise from one period to the next}
      decrease_mwh: {type: number, optional: true, at_least: 0, about: The most by which it may fall}

  capacities:
    about: The interconnector capacity offered to an auction; 0 both ways for zones that are not coupled
    groups: [period, auction]
    key: [trading_day, auction, period]
    columns:
      sem_to_gb_mw: {type: number, at_least: 0, about: Toward GB}
      gb_to_sem_mw: {type: number, at_least: 0, about: Toward SEM}
      has_losses: {type: flag, optional: true, about: "Yes where the link has losses but no one `loss_factor`, as with two interconnectors"}
      loss_factor: {type: number, optional: true, at_least: 0, at_most: 0.5, about: "The share of a flow that is lost, as in 0.02"}
      has_ramp_limit: {type: flag, optional: true, about: Yes where a ramp limit may hold the flow back in this period}

  intraday_orders:
    about: Every order of continuous trading; each price and quantity is an order of its own
    groups: [period, owner]
    key: [order_id, trading_day]
    columns:
      order_id: {type: text, about: The order}
      price: {type: number, currency: EUR, about: "The limit, per MWh"}
      mwh: {type: number, above: 0, about: The volume in each period}
      submitted_at: {type: time, about: Its time stamp}
      last_period: {type: integer, optional: true, about: "For a block, which runs from `period` to this one"}
      restriction: {type: restriction, optional: true, about: "If empty, what does not trade at once waits in the book"}
      good_till: {type: time, optional: true, about: "Its last instant in the book, by expiry or by withdrawal"}
      peak_mwh: {type: number, optional: true, above: 0, about: The size of an iceberg's slice}

  reference_prices:
    about: Prices that contracts use, and that are not audited
    groups: period
    key: [trading_day, market, period, zone]
    columns:
      market: {type: reference_market, about: The market}
      zone: {type: zone, about: The bidding zone}
      price_eur_mwh: {type: number, currency: EUR, about: The price}

  cfds:
    about: Contracts for difference, a row for each period
    groups: period
    key: [contract_id, trading_day, period]
    columns:
      contract_id: {type: text, about: The contract}
      seller: {type: text, about: "Pays when the price is above the strike, as a generator does"}
      buyer: {type: text, about: Pays when it is below}
      market: {type: reference_market, about: The market whose SEM price it refers to}
      strike_price: {type: number, currency: EUR, about: Per MWh}
      mwh: {type: number, at_least: 0, about: The contracted volume}

  ftrs:
    about: FTR options, a row for each day-ahead period
    groups: period
    key: [contract_id, trading_day, period]
    columns:
      contract_id: {type: text, about: The option}
      holder: {type: text, about: Who holds it}
      from_zone: {type: zone, about: The zone from which it runs to the other}
      mw: {type: number, at_least: 0, about: "The volume, after any curtailment"}
      loss_factor: {type: number, blank: true, at_least: 0, at_most: 0.5, about: "The share that its interconnector loses, as in 0.02"}

  published_auction_prices:
    about: The price of each zone
    stage: pricing
    groups: [period, auction]
    key: [trading_day, auction, period, zone]
    columns:
      zone: {type: zone, about: The bidding zone}
      price_eur_mwh: {type: number, currency: EUR, about: The price}

  published_auction_volumes:
    about: What is accepted of each order in each period; no row means zero
    stage: volumes
    groups: [period, auction]
    key: [order_id, trading_day, auction, period]
    columns:
      order_id: {type: text, about: The order}
      accepted_mwh: {type: number, at_least: 0, about: Over all its pairs}
      amount_eur: {type: number, optional: true, currency: EUR, about: "Its payment, negative for a charge"}

  published_flows:
    about: The flow between the zones; no row means zero
    stage: volumes
    groups: [period, auction]
    key: [trading_day, auction, period]
    columns:
      flow_mwh: {type: number, about: "From SEM to GB, before any losses; negative the other way"}
      rent_eur: {type: number, optional: true, currency: EUR, about: The congestion rent}

  published_intraday_trades:
    about: Every trade of continuous trading
    stage: continuous
    groups: day
    key: [trade_id, trading_day]
    columns:
      trade_id: {type: text, about: The trade}
      buy_order_id: {type: text, about: The order that buys}
      sell_order_id: {type: text, about: The order that sells}
      mwh: {type: number, above: 0, about: The volume in each period}
      price: {type: number, currency: EUR, about: Per MWh}

  published_cfd_payments:
    about: The payment on each CfD; no row means zero
    stage: cfd
    groups: period
    key: [contract_id, trading_day, period]
    columns:
      contract_id: {type: text, about: The contract}
      amount_eur: {type: number, currency: EUR, about: From the seller to the buyer; negative the other way}

  published_ftr_payments:
    about: The pay-out on each FTR; no row means zero
    stage: ftr
    groups: period
    key: [contract_id, trading_day, period]
    columns:
      contract_id: {type: text, about: The option}
      amount_eur: {type: number, currency: EUR, about: To the holder}
