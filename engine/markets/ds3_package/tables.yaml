# One case holds one auction: for one-year contracts, or for long-term ones.

groups:
  bid:
    bidder: {type: text, about: The bidder}
    bid_id: {type: text, about: "The bid, among the bidder's own"}
  provider:
    bidder: {type: text, about: "The bidder, or the interconnector"}

tables:
  auction:
    about: When the auction was held, in one row. It is needed if the auction's rules change before its contracts start.
    key: held_on
    columns:
      held_on: {type: date, about: The day of the auction}

  package_bids:
    about: The bids, with a row for each service in a package
    needed: true
    checked_in: bids
    groups: bid
    key: [bidder, bid_id, service]
    columns:
      amount: {type: number, at_least: 0, currency: EUR, about: "For the whole package for one hour, repeated on each of its rows"}
      service: {type: text, about: As `volume_requirements` names it}
      quantity: {type: number, at_least: 0, about: "In the service's own unit"}
      availability: {type: number, at_least: 0, at_most: 1, about: "The expected share of the time, from 0 to 1"}
      start_year: {type: integer, optional: true, at_least: 1, at_most: 100, about: "Long-term only: when the contract starts, with the coming year as 1"}
      contract_years: {type: integer, optional: true, at_least: 0, about: "Long-term only: its length"}

  volume_requirements:
    about: Each service that is auctioned
    needed: true
    key: service
    columns:
      service: {type: text, about: Any name}
      quantity: {type: number, at_least: 0, about: "The volume required, before interconnectors are taken off"}
      tariff: {type: number, at_least: 0, currency: EUR, about: "The regulated tariff, for one unit for one hour"}
      max_quantity: {type: number, optional: true, at_least: 0, about: The most that one provider may hold}
      basis: {type: basis, optional: true, about: "How availability is measured. FFR is reserve, SIR inertia, SSRP and DRR reactive, and FPFAPR recovery."}
      horizon_hours: {type: number, optional: true, above: 0, about: "Ramping only: 8 for RM8"}

  volume_steps:
    about: Requirements that give way to price. The first step that its budget allows is bought.
    key: [step, service]
    columns:
      step: {type: integer, about: Tried in rising order}
      service: {type: text, about: A service with no row keeps its quantity in `volume_requirements`}
      quantity: {type: number, at_least: 0, about: The volume required at this step}
      budget: {type: number, at_least: 0, currency: EUR, about: "The most that the winning amounts, after any adjustment, may add up to; repeated on each row of the step"}

  capabilities:
    about: Each provider's declared capability. A service with no row is one that it cannot provide.
    groups: provider
    key: [bidder, service]
    columns:
      service: {type: text, about: The service}
      capability: {type: number, at_least: 0, about: "In the service's own unit"}
      scalar: {type: number, optional: true, at_least: 0, about: Its product and performance scalars multiplied together}

  providers:
    about: Each provider's plant. An interconnector listed here takes the price on its capabilities.
    groups: provider
    key: bidder
    columns:
      technology: {type: technology, about: Storage stands for any plant that provides reserve while off}
      max_mw: {type: number, optional: true, at_least: 0, about: "Full load, or full import"}
      min_mw: {type: number, optional: true, at_least: 0, about: Minimum generation}
      start_hours: {type: number, optional: true, at_least: 0, about: The time that it needs to start}
      energy_cost: {type: number, optional: true, currency: EUR, about: "The cost of generation, for each MWh"}
      start_cost: {type: number, optional: true, at_least: 0, currency: EUR, about: The cost of one start}

  positions:
    about: Each provider's output in each trading period
    groups: [provider, period]
    key: [bidder, trading_day, period]
    columns:
      market_mw: {type: number, about: "At gate closure. Zero is off, and an interconnector's import is positive."}
      dispatch_mw: {type: number, about: After the TSOs' actions}
      energy_price: {type: number, optional: true, currency: EUR, about: "The reference price for required offers, for each MWh"}
      outage: {type: flag, optional: true, about: Out for maintenance or a fault}

  published_winners:
    about: The winning bids. A failed auction has the headings and no rows.
    stage: winners
    may_be_empty: true
    groups: bid
    key: [bidder, bid_id]

  published_clearing_prices:
    about: Each service's price. A row is owed for each service that was won.
    stage: pricing
    key: service
    columns:
      service: {type: text, about: The service}
      price: {type: number, currency: EUR, about: For one unit for one hour}

  published_offers:
    about: The balancing offers made under the contracts. No row means no offer.
    stage: offers
    groups: [provider, period]
    key: [bidder, trading_day, period, kind]
    columns:
      kind: {type: offer, about: Up or down}
      mw: {type: number, at_least: 0, about: The move offered from the market position}
      price: {type: number, currency: EUR, about: "For each MWh: paid to the provider for an INC, and by it for a DEC"}

  published_payments:
    about: Availability payments. No row means zero.
    stage: settlement
    groups: [provider, period]
    key: [bidder, trading_day, period, service]
    columns:
      service: {type: text, about: The service}
      amount: {type: number, currency: EUR, about: For the period}
