# The tables of an imbalance case.

groups:
  pricing_period:
    pricing_period: {type: pricing_period, about: "Which five minutes of the half hour, 1 to 6"}

tables:
  acceptances:
    about: Every accepted bid and offer of each pricing period that the case holds
    needed: true
    groups: [period, pricing_period]
    key: [trading_day, period, pricing_period]
    repeats: true
    columns:
      price: {type: number, currency: EUR, about: The bid or offer price per MWh}
      mwh: {type: number, about: "Negative for a bid. A row of 0 shows that nothing was accepted."}
      so_flag: {type: integer, at_least: 0, at_most: 1, about: "1 if it may set the price, 0 if a system constraint caused it"}
      non_marginal_flag: {type: integer, at_least: 0, at_most: 1, about: "1 if it may set the price, 0 if the unit was at a limit"}
      unit: {type: text, optional: true, about: Needed for premiums and discounts}
      eligible_mwh:
        type: number
        optional: true
        about: The part of `mwh` that earns a premium or a discount, being delivered and not biased
      settled_at: {type: number, optional: true, currency: EUR, about: "The price for settlement, where it is not `price`"}
      rank: {type: integer, optional: true, about: "Its place in the operator's ranked set. Rows of one rank are one acceptance."}
      constraint_id: {type: text, optional: true, about: "A constraint that bears on it. Rows that differ only in this are one acceptance."}
      emergency_flag: {type: integer, optional: true, at_least: 0, at_most: 1, about: "As SEMO prints it; 0 on an unflagged action leaves the price unchecked"}

  backup_prices:
    about: The market backup price, which is needed only where no action sets a price
    groups: [period, pricing_period]
    key: [trading_day, period, pricing_period]
    columns:
      backup_price: {type: number, currency: EUR, about: The backup price per MWh}
      standing_scarcity_price:
        type: number
        optional: true
        currency: EUR
        about: The scarcity price that SEMO prints for every pricing period, whether or not it was applied

  scarcity_prices:
    about: Each administered scarcity price that was applied, with the facts that allow it
    happenings: pricing
    checked_in: scarcity
    groups: [period, pricing_period]
    key: [trading_day, period, pricing_period]
    columns:
      scarcity_price: {type: number, currency: EUR, about: The scarcity price per MWh}
      strike_price: {type: number, optional: true, currency: EUR, about: "The capacity strike price, per MWh"}
      price_cap: {type: number, optional: true, currency: EUR, about: "The day-ahead price cap or, once it applies, the value of lost load"}
      reserve_short_mw: {type: number, optional: true, about: How far the operating reserve was depleted}
      restore_hours: {type: number, optional: true, at_least: 0, about: How long it would take to restore}

  positions:
    about: What each unit delivered and traded; demand is negative
    groups: period
    key: [unit, trading_day, period]
    columns:
      unit: {type: text, about: The generator or supplier unit}
      party: {type: text, optional: true, about: Who owns it}
      metered_mwh: {type: number, blank: true, about: The metered quantity}
      ex_ante_mwh: {type: number, blank: true, about: The net position from the day-ahead and intraday markets}

  published_imbalance_prices:
    about: The price of each pricing period
    stage: pricing
    groups: [period, pricing_period]
    key: [trading_day, period, pricing_period]
    columns:
      price_eur_mwh: {type: number, currency: EUR, about: The imbalance price}

  published_tags:
    about: The flag and tags of each acceptance
    stage: pricing
    groups: [period, pricing_period]
    key: [trading_day, period, pricing_period, rank]
    repeats: true
    columns:
      rank: {type: integer, about: The `rank` of the acceptance}
      imbalance_price_flag: {type: integer, optional: true, about: 1 if it is unflagged}
      niv_tag: {type: number, optional: true, about: The share that NIV tagging leaves}
      par_tag: {type: number, optional: true, about: The share that PAR tagging leaves}
      imbalance_price_tag: {type: number, optional: true, about: The share that has weight in the price}

  published_net_imbalances:
    about: The net imbalance volume of each pricing period, as often as it is printed
    stage: pricing
    groups: [period, pricing_period]
    key: [trading_day, period, pricing_period]
    repeats: true
    columns:
      niv_mwh: {type: number, about: Negative where bids outweigh offers}
      marginal_price: {type: number, optional: true, currency: EUR, about: The price of the marginal action (PMEA)}

  published_settlement_prices:
    about: The price of each half hour
    stage: averaging
    groups: period
    key: [trading_day, period]
    columns:
      price_eur_mwh: {type: number, currency: EUR, about: The imbalance settlement price}

  published_settlement_imbalances:
    about: The net imbalance volume of each half hour
    stage: averaging
    groups: period
    key: [trading_day, period]
    columns:
      niv_mwh: {type: number, about: The sum over its pricing periods}

  published_payments:
    about: Each unit's payments for each half hour; no row means zero
    stage: settlement
    groups: period
    key: [unit, trading_day, period, kind]
    columns:
      unit: {type: text, about: The generator or supplier unit}
      kind: {type: kind, about: Which payment}
      amount_eur: {type: number, currency: EUR, about: Negative for a charge}
