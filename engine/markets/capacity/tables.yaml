# The tables of a capacity case: one auction, and the settlement of its capacity year.

tables:
  auction:
    about: The terms of the auction, in one row
    needed: true
    key: year_starts
    columns:
      year_starts: {type: date, about: The first trading day of the capacity year}
      year_ends: {type: date, about: Its last trading day}
      held_on: {type: date, optional: true, about: "When the auction was held, which is needed if its rules change by the start of the year"}
      price_cap_eur: {type: number, currency: EUR, at_least: 0, about: "The auction price cap, per MW per year"}
      transitional: {type: flag, about: Whether the auction is in the transitional period}
      approximate: {type: flag, optional: true, about: Whether the regulators allowed a simpler method of clearing}
      requirement_mw: {type: number, optional: true, above: 0, about: The capacity requirement by which obligations are scaled}

  units:
    about: The results of qualification
    needed: true
    key: unit
    columns:
      unit: {type: text, about: The capacity market unit}
      party: {type: text, about: The participant}
      technology: {type: technology, about: How its performance is measured}
      clean: {type: flag, about: Whether it qualified as clean technology}
      area: {type: text, optional: true, about: The innermost local constraint that it counts toward}
      existing_mw: {type: number, at_least: 0, about: Net derated existing capacity}
      new_mw: {type: number, at_least: 0, about: Net derated new capacity}
      firm_offer_mw: {type: number, blank: true, at_least: 0, about: "The firm offer requirement, or 0 if it need not offer"}
      existing_cap_eur: {type: number, blank: true, currency: EUR, about: Its price cap for existing capacity}
      new_cap_eur: {type: number, optional: true, currency: EUR, about: Its price cap for new capacity}
      max_years: {type: integer, optional: true, about: The longest duration approved for its new capacity}
      long_term_mw: {type: number, optional: true, at_least: 0, about: "How much of that is approved for more than a year, if not all"}
      exempt: {type: flag, optional: true, about: Whether the regulators let its new capacity clear above the price}
      derated_mw: {type: number, optional: true, at_least: 0, about: "Gross derated capacity, to check the days on which it holds more"}
      nameplate_mw: {type: number, optional: true, at_least: 0, about: "Nameplate capacity, to check that it never holds more"}

  demand_curve:
    about: The corners of the demand curve
    needed: true
    key: point
    columns:
      point: {type: integer, about: "Its place along the curve, from the left"}
      mw: {type: number, at_least: 0, at_most: 1000000, about: The quantity}
      price_eur: {type: number, currency: EUR, at_least: 0, about: "What capacity is worth there, per MW per year"}

  local_constraints:
    about: The least capacity that each constrained area needs
    happenings: clearing
    key: area
    columns:
      area: {type: text, about: The area's name}
      within: {type: text, optional: true, about: The area in which it is nested}
      required_mw: {type: number, at_least: 0, at_most: 1000000, about: "What must clear in it, inner areas included"}

  offers:
    about: Each unit's offer, a row a step
    needed: true
    checked_in: offers
    key: [unit, step]
    columns:
      unit: {type: text, about: The capacity market unit}
      step: {type: integer, about: The step's number}
      capacity: {type: capacity, about: The kind of capacity}
      mw: {type: number, above: 0, at_most: 1000000, about: "This step's own quantity, not a running total"}
      price_eur: {type: number, currency: EUR, about: Per MW per year}
      flexible: {type: flag, about: Whether part of it can clear}
      years: {type: integer, about: Its duration}

  register:
    about: Capacity held besides this auction's awards, from other auctions and secondary trades
    happenings: payments
    checked_in: register
    key: [entry, unit]
    columns:
      entry: {type: text, about: The award or trade}
      unit: {type: text, about: The capacity market unit}
      starts_on: {type: date, about: The first trading day}
      ends_on: {type: date, about: The last trading day}
      mw: {type: number, about: "The obligation taken on, or negative if passed to another unit"}
      price_eur: {type: number, currency: EUR, about: Per MW per year}
      source: {type: source, optional: true, about: "If empty, an entry is an award only if it passes nothing on and is for whole years"}

  strike_prices:
    about: Each month's strike price
    key: month
    columns:
      month: {type: month, about: As in 2027-11}
      strike_eur_mwh: {type: number, currency: EUR, about: The strike price}

  periods:
    about: The imbalance settlement periods to settle
    groups: period
    key: [trading_day, period]
    columns:
      demand_mwh: {type: number, blank: true, at_least: 0, about: The market's demand}
      imbalance_eur_mwh: {type: number, blank: true, currency: EUR, about: The imbalance settlement price}

  energy_trades:
    about: Each unit's trades and balancing actions
    groups: period
    key: [unit, trading_day, period, sequence]
    columns:
      unit: {type: text, about: The capacity market unit}
      sequence: {type: integer, about: The order in which they were made}
      venue: {type: venue, about: "Day-ahead, intraday or balancing market"}
      mwh: {type: number, about: "Energy sold, or negative if bought back"}
      price_eur_mwh: {type: number, blank: true, currency: EUR, about: "The trade's price or, in the BM, the bid offer price"}

  performance:
    about: What a unit's trades do not show
    groups: period
    key: [unit, trading_day, period]
    columns:
      unit: {type: text, about: The capacity market unit}
      available_mwh: {type: number, optional: true, at_least: 0, about: An interconnector's availability}
      shortfall_mwh: {type: number, optional: true, at_least: 0, about: "What a DSU was instructed to deliver and did not, or 0"}
      services_mwh: {type: number, optional: true, at_least: 0, about: "A generator's system services that count as delivered, if any"}

  stop_loss:
    about: Each unit's limits on charges for undelivered capacity
    key: unit
    columns:
      unit: {type: text, about: The capacity market unit}
      week_limit_eur: {type: number, currency: EUR, at_least: 0, about: The limit for a billing week}
      year_limit_eur: {type: number, currency: EUR, at_least: 0, about: The limit for the capacity year}
      week_before_eur: {type: number, currency: EUR, at_least: 0, about: "Such charges before the first of `periods`, in its week"}
      year_before_eur: {type: number, currency: EUR, at_least: 0, about: "Such charges before it in the year, that week included"}

  published_offer_status:
    about: The result of validating each offer
    stage: offers
    key: unit
    columns:
      unit: {type: text, about: The capacity market unit}
      status: {type: status, about: The result}

  published_auction_price:
    about: The auction clearing price, in one row
    stage: pricing
    key: year_starts
    columns:
      year_starts: {type: date, about: The first trading day of the capacity year}
      clearing_price_eur: {type: number, currency: EUR, about: Per MW per year}

  published_awards:
    about: Each step that cleared
    stage: clearing
    key: [unit, step]
    columns:
      unit: {type: text, about: The capacity market unit}
      step: {type: integer, about: The step's number}
      cleared_mw: {type: number, about: The quantity; no row means zero}
      awarded_price_eur: {type: number, blank: true, currency: EUR, about: Per MW per year}

  published_capacity_payments:
    about: Each unit's payment, for every month from the first given to the last
    stage: payments
    key: [unit, month]
    columns:
      unit: {type: text, about: The capacity market unit}
      month: {type: month, about: As in 2027-11}
      amount_eur: {type: number, currency: EUR, about: Net of secondary trades; no row means zero}

  published_obligations:
    about: Each unit's obligation in each period
    stage: obligations
    groups: period
    key: [unit, trading_day, period]
    columns:
      unit: {type: text, about: The capacity market unit}
      obligated_mwh: {type: number, about: The obligation; no row means zero}

  published_difference_charges:
    about: Each unit's difference charges in each period
    stage: charges
    groups: period
    key: [unit, trading_day, period, kind]
    columns:
      unit: {type: text, about: The capacity market unit}
      kind: {type: kind, about: The capacity on which it is charged}
      amount_eur: {type: number, currency: EUR, about: "What the unit pays, after stop-loss limits; no row means zero"}
