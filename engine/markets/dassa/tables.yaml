# The tables of a DASSA case. The reader, the templates and the docs all come from this file.
#
# A column is needed and filled unless it is `optional` (may be absent) or `blank` (cells may be empty).
# A type that is not text, number, integer, flag, date, time or month names a list in the rulebook.

# Other spellings of a choice, in lower case with no spaces.
spellings:
  up: [upward, upwards]
  down: [downward, downwards]
  IE: [roi, ireland, republicofireland]
  NI: [northernireland]
  ALL: [allisland, island]
  RR: [replacementreserve]
  EUR: [euro]
  GBP: [sterling, stg]

groups:
  product:
    service: {type: service, about: The reserve service}
    direction: {type: direction, about: Upward or downward reserve}
  quality:
    response: {type: response, blank: true, about: Empty for RR}
    ffr_category: {type: ffr_category, blank: true, about: Empty outside FFR}
  category:
    zone: {type: zone, about: The zone of the category}
  unit:
    unit: {type: text, about: The providing unit}

tables:
  bids:
    about: Every bid sent, a row a step
    needed: true
    groups: [unit, period, product]
    key: [bid_id, step]
    columns:
      bid_id: {type: text, about: The same on each step of one bid}
      step: {type: integer, about: Orders the steps of a bid}
      price: {type: number, currency: local, about: "Per MW for the period, in the unit's currency"}
      cumulative_mw: {type: number, about: The volume offered up to and including this step}
      divisible: {type: flag, about: Whether part of the step may be taken}
      submitted_at: {type: time, about: When the bid was sent}
      zone: {type: zone, optional: true, about: As the bidder stated it}
      response: {type: response, optional: true, about: As the bidder stated it}
      ffr_category: {type: ffr_category, optional: true, about: As the bidder stated it}

  units:
    about: The registered units
    needed: true
    groups: unit
    key: unit
    columns:
      party: {type: text, about: The company that is paid}
      zone: {type: zone, about: Where the unit lies}
      technology: {type: technology, about: The kind of unit}
      priority_dispatch: {type: flag, optional: true, about: Empty means no}
      submits_fpn: {type: flag, optional: true, about: "Empty means yes, unless the unit has priority dispatch"}
      min_mw: {type: number, optional: true, about: Lowest stable output}
      max_mw: {type: number, optional: true, about: Highest output}

  qualifications:
    about: The System Services Register
    checked_in: register
    needed: true
    groups: [unit, product, quality]
    key: [unit, service, direction, response, ffr_category, valid_from, valid_to]
    displaces: {same: [unit, service, direction], overlapping: [valid_from, valid_to]}
    columns:
      qualified_mw: {type: number, about: The most that the unit may provide}
      valid_from: {type: date, optional: true, about: First trading day}
      valid_to: {type: date, optional: true, about: Last trading day}

  requirements:
    about: The published minimum volumes
    checked_in: requirements
    needed: true
    groups: [period, product]
    key: [trading_day, period, service, direction, zone, response, ffr_category]
    columns:
      zone: {type: area, about: ALL is the whole island}
      response: {type: required_response, about: The response that counts}
      ffr_category: {type: ffr_category, blank: true, about: This sub-category or faster; empty for any}
      required_mw: {type: number, at_least: 0, about: The minimum volume}
      threshold_mw: {type: number, at_least: 0, blank: true, about: A greater shortfall is scarcity}

  days:
    about: Exchange rates, needed where a unit is in Northern Ireland
    key: trading_day
    columns:
      trading_day: {type: date, about: The trading day}
      gbp_per_eur: {type: number, above: 0, blank: true, about: Pounds to the euro}

  dam_prices:
    about: Day-ahead energy prices, needed in scarcity
    groups: period
    key: [trading_day, period]
    columns:
      price_eur_mwh: {type: number, currency: EUR, blank: true, about: The day-ahead price}

  trade_orders:
    about: Buy and sell orders in secondary trading
    happenings: trading
    groups: [unit, period, product]
    key: order_id
    columns:
      order_id: {type: text, about: The order's reference}
      side: {type: side, about: A buyer takes an order on; a seller gives one up}
      price: {type: number, currency: EUR, about: The limit price per MW}
      mw: {type: number, about: The volume}
      divisible: {type: flag, about: Whether part of it may trade}
      submitted_at: {type: time, about: When the order was sent}
      good_till: {type: time, optional: true, about: No batch after this}
      fill_or_kill: {type: flag, optional: true, about: "One batch, whole or not at all"}
      zone: {type: area, optional: true, about: "For the unit TSO, the requirement that is short"}
      response: {type: required_response, optional: true, about: Likewise}
      ffr_category: {type: ffr_category, optional: true, about: Likewise}

  bilateral_trades:
    about: Trades agreed between two units
    happenings: trading
    groups: [period, product]
    key: trade_id
    columns:
      trade_id: {type: text, about: The trade's reference}
      seller: {type: text, about: The unit that gives the order up}
      buyer: {type: text, about: The unit that takes it on}
      mw: {type: number, about: The volume}
      submitted_at: {type: time, about: When the trade was notified}

  gate_positions:
    about: Each unit's position at gate closure
    groups: [unit, period]
    key: [unit, trading_day, period]
    columns:
      fpn_mw: {type: number, blank: true, about: The Final Physical Notification}
      instructed_mw: {type: number, optional: true, about: Only where a TSO instruction stood at gate closure}
      min_mw: {type: number, optional: true, about: "This period's limit, in place of the unit's"}
      max_mw: {type: number, optional: true, about: Likewise}
      intraday_margin: {type: number, optional: true, currency: EUR, about: "Per MW, for the dynamic compensation option"}
      dispensation_share: {type: number, optional: true, at_least: 0, at_most: 1, about: The share paid under the 2024 rule}

  self_lapses:
    about: Volume that a holder gave notice it would not provide; rows add up
    happenings: commitments
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction, submitted_at, tso_caused]
    displaces: {same: [unit, trading_day, period, service, direction], preferring: submitted_at}
    columns:
      mw: {type: number, at_least: 0, about: The volume}
      submitted_at: {type: time, about: When the notice was sent}
      tso_caused: {type: flag, optional: true, about: Whether a TSO action forced it}

  responses:
    about: Responses to a frequency event or an instruction
    happenings: commitments
    groups: unit
    key: [unit, at]
    columns:
      at: {type: time, about: When the unit responded}

  availability:
    about: Real-time availability
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction]
    columns:
      available_mw: {type: number, at_least: 0, blank: true, about: What the unit could provide}
      tso_caused: {type: flag, optional: true, about: Whether the TSO caused the whole loss}
      tso_caused_mw: {type: number, optional: true, at_least: 0, about: The part of the loss that the TSO caused}
      at_gate_mw: {type: number, optional: true, at_least: 0, about: "Availability at gate closure, for the RAD report"}

  incidents:
    about: Performance incidents
    happenings: settlement
    groups: [unit, product]
    key: [unit, service, direction, at]
    columns:
      at: {type: time, about: When it happened}
      q: {type: number, at_least: 0, at_most: 1, about: 0 is a pass and 1 a fail}

  history:
    about: Each month's sums over the periods that are not in this case
    happenings: settlement
    groups: [unit, product]
    key: [unit, service, direction, month]
    columns:
      month: {type: month, about: As 2027-06}
      confirmed_mw: {type: number, at_least: 0, about: Confirmed volume}
      unavailable_mw: {type: number, at_least: 0, about: Unavailable volume that was not exempt}

  forecast_lapses:
    about: The lapses that the TSOs expected, for the ex-ante compensation option; no row means none
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction]
    columns:
      mw: {type: number, at_least: 0, about: The part of the unit's award expected to lapse}

  realtime_requirements:
    about: The real-time need, for RAD
    groups: [period, product]
    key: [trading_day, period, service, direction, zone, response, ffr_category]
    columns:
      zone: {type: area, about: ALL is the whole island}
      response: {type: required_response, about: The response that counts}
      ffr_category: {type: ffr_category, blank: true, about: This sub-category or faster; empty for any}
      required_mw: {type: number, at_least: 0, about: The volume needed}

  rad_offers:
    about: RAD offers, a row a step
    happenings: rad
    groups: [unit, period, product]
    key: [bid_id, step]
    columns:
      bid_id: {type: text, about: The same on each step of one offer}
      step: {type: integer, about: Orders the steps of an offer}
      price: {type: number, currency: local, about: "Per MW for the period, in the unit's currency"}
      cumulative_mw: {type: number, about: The volume offered up to and including this step}
      submitted_at: {type: time, about: When the offer was sent}
      zone: {type: zone, optional: true, about: As the provider stated it}
      response: {type: response, optional: true, about: As the provider stated it}
      ffr_category: {type: ffr_category, optional: true, about: As the provider stated it}

  suspensions:
    about: Auctions that were not run
    groups: [period, product]
    key: [trading_day, period, service, direction]
    columns:
      rad_available: {type: flag, about: "Whether RAD could be run; if not, tariffs are paid"}

  published_bid_status:
    about: The result of validating each bid
    stage: bids
    key: bid_id
    belongs_to: bids
    columns:
      bid_id: {type: text, about: The bid}
      status: {type: status, about: Being superseded by an update does not make a bid rejected}

  published_orders:
    about: The awards; no row means none
    stage: clearing
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction]
    columns:
      awarded_mw: {type: number, about: The volume awarded}

  published_volumes:
    about: The total cleared in each category; no row means none
    stage: clearing
    groups: [period, product, category, quality]
    key: [trading_day, period, service, direction, zone, response, ffr_category]
    columns:
      cleared_mw: {type: number, about: The sum of the category's awards}

  published_prices:
    about: The clearing prices; every category that won anything must have one
    stage: pricing
    groups: [period, product, category, quality]
    key: [trading_day, period, service, direction, zone, response, ffr_category]
    columns:
      price_eur: {type: number, currency: EUR, about: Per MW for the period}

  published_order_status:
    about: The result of validating orders in secondary trading
    stage: trading
    key: order_id
    belongs_to: trade_orders
    columns:
      order_id: {type: text, about: The order}
      status: {type: status, about: As it stood when the order was sent}

  published_bilateral_status:
    about: The result of validating bilateral trades
    stage: trading
    key: trade_id
    belongs_to: bilateral_trades
    columns:
      trade_id: {type: text, about: The trade}
      status: {type: status, about: An accepted trade takes effect at once}

  published_trades:
    about: A row for each order that traded in a batch, or for each of its matches
    stage: trading
    key: [order_id, batch_at, counter_order_id, price]
    belongs_to: trade_orders
    columns:
      batch_at: {type: time, scheduled: true, about: The time of the batch}
      order_id: {type: text, about: The order}
      traded_mw: {type: number, at_least: 0, about: The volume}
      price: {type: number, currency: EUR, blank: true, about: The order's own settled price; may be empty for the TSO}
      counter_order_id: {type: text, optional: true, about: The order that it was matched with}

  published_confirmations:
    about: What was confirmed and what lapsed at gate closure
    stage: commitments
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction]
    columns:
      confirmed_mw: {type: number, at_least: 0, about: The confirmed volume}
      lapsed_mw: {type: number, at_least: 0, about: "The lapsed volume, exempt or not"}

  published_rad_status:
    about: The result of validating each RAD offer
    stage: rad
    key: bid_id
    belongs_to: rad_offers
    columns:
      bid_id: {type: text, about: The offer}
      status: {type: status, about: Being superseded by an update does not make an offer rejected}

  published_rad_orders:
    about: RAD assignments; no row means none
    stage: rad
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction]
    columns:
      assigned_mw: {type: number, about: The volume assigned}

  published_rad_prices:
    about: RAD prices; every category that was assigned anything must have one
    stage: rad
    groups: [period, product, category, quality]
    key: [trading_day, period, service, direction, zone, response, ffr_category]
    columns:
      price_eur: {type: number, currency: EUR, about: Per MW for the period}

  published_rad_report:
    about: The monthly RAD report's figures for each auction in which RAD was used; an empty cell that the case can fill is unchecked
    stage: rad
    groups: [period, product]
    key: [trading_day, period, service, direction]
    columns:
      realtime_mw: {type: number, optional: true, about: The all-island real-time requirement}
      dassa_mw: {type: number, optional: true, about: Awarded in the auction}
      traded_mw: {type: number, optional: true, about: Traded between providers}
      tso_bought_mw: {type: number, optional: true, about: Procured by the TSOs in secondary trading}
      tso_unfilled_mw: {type: number, optional: true, about: Sought by the TSOs there and not found}
      at_gate_mw: {type: number, optional: true, about: Available at gate closure}
      available_mw: {type: number, optional: true, about: Available in the period}
      steady_mw: {type: number, optional: true, about: Available at both times}
      own_unavailable_mw: {type: number, optional: true, about: Lapsed or unavailable by the holders' own doing}
      tso_unavailable_mw: {type: number, optional: true, about: Lapsed or unavailable through TSO action or in grace}
      rad_mw: {type: number, optional: true, about: Assigned by RAD}
      rad_paid_eur: {type: number, optional: true, currency: EUR, about: Paid for those assignments}

  published_adjusted_prices:
    about: The prices of the re-clear without lapsed volume
    stage: settlement
    groups: [period, product, category, quality]
    key: [trading_day, period, service, direction, zone, response, ffr_category]
    columns:
      adjusted_price_eur: {type: number, currency: EUR, about: Per MW for the period}

  published_scalars:
    about: Each month's performance scalars
    stage: settlement
    groups: [unit, product]
    key: [unit, service, direction, month]
    columns:
      month: {type: month, about: As 2027-06}
      availability_scalar: {type: number, about: From 0 to 1}
      event_scalar: {type: number, about: From 0 to 1}

  published_payments:
    about: Payments and charges; no row means zero
    stage: settlement
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction, kind]
    columns:
      kind: {type: kind, about: Compensation and penalties are paid by the unit; the rest to it}
      amount: {type: number, at_least: 0, currency: local, about: Never negative}
      currency: {type: currency, about: The currency of the amount}
