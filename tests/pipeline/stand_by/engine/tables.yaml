tables:
  conditions:
    about: The state of the system
    needed: true
    groups: period
    key: [trading_day, period]
    columns:
      short: {type: flag, about: Whether it is short}

  holdings:
    about: What each unit had on stand-by
    groups: period
    key: [unit, trading_day, period]
    columns:
      unit: {type: text, about: The unit}
      party: {type: text, about: Who owns it}
      held_mw: {type: number, about: The volume}

  published_prices:
    about: The price of each period
    stage: pricing
    groups: period
    key: [trading_day, period]
    columns:
      published_price: {type: number, about: In euro per MW}

  published_payments:
    about: Each unit's payment
    stage: settlement
    groups: period
    key: [unit, trading_day, period]
    columns:
      unit: {type: text, about: The unit}
      published_amount: {type: number, about: In euro}
