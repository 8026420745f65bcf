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

groups:
  period:
    trading_day: {type: date, about: "The trading day, which starts at 23:00 on the day before"}
    period: {type: integer, about: "1 to 48, or to 46 or 50 when the clocks change"}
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

  parameters:
    about: Overrides of parameters and readings for this case
    key: name
    columns:
      name: {type: text, about: "As in bid_cap.POR"}
      value: {type: text, about: The value that replaces the rulebook's}

  published_bid_status:
    about: The result of validating each bid
    stage: bids
    key: bid_id
    belongs_to: bids
    columns:
      bid_id: {type: text, about: The bid}
      status: {type: status, about: A valid bid that was later replaced is still accepted}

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
    about: The clearing prices; a row is owed for each category with awarded volume
    stage: pricing
    groups: [period, product, category, quality]
    key: [trading_day, period, service, direction, zone, response, ffr_category]
    columns:
      price_eur: {type: number, currency: EUR, about: Per MW for the period}
