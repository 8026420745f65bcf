# The tables of the supplier charge. A table with a `subject` also has a column for each fact that names it.

tables:
  charge_years:
    about: The forecasts and outturns behind each tariff year's rate
    alone: true
    subject: charge_year
    key: year_starts
    columns:
      year_starts: {type: date, about: The first trading day of the tariff year}

  forward_rates:
    about: Forward exchange rates, of which the last business days of July are used
    alone: true
    key: date
    columns:
      date: {type: date, about: The business day}
      gbp_per_eur: {type: number, above: 0, about: Pounds to the euro}

  charge_factors:
    about: Adjustments of the charge within a tariff year
    alone: true
    happenings: charges
    checked_in: charges
    key: starts_on
    columns:
      starts_on: {type: date, about: The first trading day to which it applies}
      approved_on: {type: date, blank: true, about: When the regulators approved it}
      factor: {type: number, at_least: 0, about: The charge factor}

  supplier_demand:
    about: Each supplier unit's loss-adjusted metered quantity
    alone: true
    groups: period
    key: [unit, trading_day, period]
    columns:
      unit: {type: text, about: The supplier unit}
      zone: {type: zone, about: Where it lies}
      metered_mwh: {type: number, blank: true, about: Demand is positive}

  payment_funds:
    about: The funds available to pay providers
    alone: true
    key: month
    columns:
      month: {type: month, about: As 2027-06}
      funds_eur: {type: number, at_least: 0, currency: EUR, about: The funds}

  published_charge_rates:
    about: Each tariff year's rate
    alone: true
    stage: charges
    key: year_starts
    columns:
      year_starts: {type: date, about: The first trading day of the tariff year}
      k_factor_eur: {type: number, optional: true, currency: EUR, about: The k-factor}
      rate_eur: {type: number, currency: EUR, places: true, about: Per MWh}
      rate_gbp: {type: number, optional: true, currency: GBP, places: true, about: Per MWh}

  published_charges:
    about: Each period's charge; no row means zero
    alone: true
    stage: charges
    groups: period
    key: [unit, trading_day, period]
    columns:
      unit: {type: text, about: The supplier unit}
      amount: {type: number, about: In the currency of its zone}

  published_monthly_charges:
    about: Each month's charge; in a month that has rows, no row means zero
    alone: true
    stage: charges
    key: [unit, month]
    columns:
      unit: {type: text, about: The supplier unit}
      month: {type: month, about: As 2027-06}
      amount: {type: number, about: In the currency of its zone}

  published_deferrals:
    about: What every provider was due and paid, in a month when funds fell short
    alone: true
    stage: charges
    key: [party, month]
    columns:
      party: {type: text, about: The provider}
      month: {type: month, about: As 2027-06}
      due_eur: {type: number, at_least: 0, currency: EUR, about: What was due}
      paid_eur: {type: number, at_least: 0, currency: EUR, about: What was paid}
