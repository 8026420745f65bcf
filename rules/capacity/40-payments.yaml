# What a provider is paid each month for the capacity that it holds.

stage: payments

subjects:
  holding_month:
    about: one award or registered trade in one month
    facts:
      holding_mw: {type: MW, about: the capacity held, table: holding}
      holding_price_eur: {type: EUR/MW, about: its price for a year, table: holding, if_missing: the price of an award is not known}
      days_held: {type: count, about: the days of the month on which it is held}
      month_days: {type: count, about: the days in the month}
      year_days: {type: count, about: the days in the twelve months from the start of the capacity year}
    results:
      earned_eur: {type: EUR, about: what it earns in the month}

  payment:
    about: one unit's capacity payment for a month
    facts:
      unit: {type: text, about: the capacity market unit}
      place: {type: text, about: the month}
      all_earned_eur: {type: EUR, about: what all its holdings earn}
    results:
      due_eur: {type: EUR, about: the payment}

  published_payment:
    about: one unit's published capacity payment for a month
    stage: payments
    includes: payment
    facts:
      amount_eur: {type: EUR, about: "the published payment, or zero if there is no row", table: published_capacity_payments}

readings:
  - name: monthly_share
    clause: ISEM-4.6.15
    question: Payments are monthly, and the guide does not say how a year's price is spread.
    default: twelfths
    choices:
      twelfths: Each month earns a twelfth, and part of a month earns its share of that by days.
      days: Each day of the year earns the same.
    why: The guide speaks of a regular monthly payment.

rules:
  - id: capacity.holdings
    clause: [ISEM-4.6.11, ISEM-4.6.12, ISEM-4.6.15]
    status: draft
    title: A unit holds its awards in this auction and its entries in the register
    computed_by: engine/markets/capacity/holdings.py:Holdings
    method: >
      Adds the awards and the entries that are in force. After a wrong price or award, a later figure
      passes if it follows from either the published result or the right one.
    tests: tests/engine/markets/capacity/test_settlement.py::test_a_secondary_trade_moves_the_payment_and_the_obligation

  - id: capacity.earned
    clause: ISEM-4.6.15
    status: draft
    title: Capacity earns its awarded price, whether or not it runs
    for_each: holding_month
    define:
      earned_eur: >
        round(holding_mw * holding_price_eur * days_held / (12 * month_days if monthly_share == "twelfths" else year_days), 6)
    says: {earned_eur: "{holding_mw} at {holding_price_eur} a year earns {round(earned_eur, 2)} in {days_held} days."}
    examples:
      - {given: {holding_mw: 10, holding_price_eur: 1200, days_held: 15, month_days: 30}, gives: {earned_eur: 500}}
      - {given: {holding_mw: 10, holding_price_eur: 365, days_held: 31, year_days: 365}, set: {monthly_share: days}, gives: {earned_eur: 310}}

  - id: capacity.payment
    clause: ISEM-4.6.15
    status: draft
    title: A month's payment is what the unit's holdings earn
    for_each: payment
    define:
      due_eur: all_earned_eur
    examples:
      - {given: {all_earned_eur: 10.005}, gives: {due_eur: 10.005}}

  - id: capacity.published-payment
    clause: ISEM-4.6.15
    status: draft
    title: The published capacity payment is the one due
    for_each: published_payment
    require: abs(amount_eur - due_eur) <= money_tolerance
    otherwise: the unit {unit} is paid {amount_eur} for {place}, and is due {round(due_eur, 2)}
    published: amount_eur
    expected: round(due_eur, 2)
    impact: abs(amount_eur - round(due_eur, 2))
    examples:
      - {given: {amount_eur: 9.995, due_eur: 10}, holds: true}
      - {given: {amount_eur: 10.01, due_eur: 10}, holds: false}
