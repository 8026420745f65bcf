# What each unit is paid for a half hour. A charge is negative.

stage: settlement

subjects:
  settled:
    about: the price at which a half hour is settled
    facts:
      settlement_price: {type: EUR/MWh, about: the settlement price, table: published_settlement_prices}

  settled_acceptance:
    about: the premium or discount of an accepted bid or offer
    includes: settled
    facts:
      label: {type: text, about: its unit and row}
      price: {type: EUR/MWh, about: its price, table: acceptances}
      mwh: {type: MWh, about: its volume (QBOA), table: acceptances}
      settled_at: {type: EUR/MWh, about: "its price for settlement, where that is another", optional: true, table: acceptances}
      eligible_mwh:
        type: MWh
        about: the part that earns a premium or a discount
        table: acceptances
        if_missing: "`acceptances` does not say how much was delivered (`eligible_mwh`)"
    results:
      earns: {type: kind, about: the kind of payment that it earns}
      top_up_eur: {type: EUR, about: its premium or discount}

  payment:
    about: one kind of payment to a unit for a half hour
    includes: settled
    facts:
      half_hour: {type: text, about: the day and the settlement period}
      unit: {type: text, about: the unit}
      kind: {type: kind, about: the kind of payment}
      metered_mwh:
        type: MWh
        about: its metered quantity
        table: positions
        if_missing: "`positions` has no metered quantity for the unit in this period"
      ex_ante_mwh:
        type: MWh
        about: its traded position
        table: positions
        if_missing: "`positions` has no ex ante quantity for the unit in this period"
      top_ups_eur: {type: EUR, about: the sum of its premiums or discounts, at_least: 0}
    results:
      amount_eur: {type: EUR, about: the payment}
      unrounded_eur: {type: EUR, about: the payment before it is rounded to the cent}

  published_payment:
    about: a payment published for a unit and a half hour
    stage: settlement
    includes: payment
    facts:
      published_eur: {type: EUR, about: "the published amount, or zero if there is no row", table: published_payments}
      repriced_eur: {type: EUR, about: the payment at the right price where that is another, optional: true}

parameters:
  - name: payment_tolerance
    title: How far a published payment may be from the exact one, as it is printed to the cent
    type: EUR
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: ISEM-4.5.9.4, status: assumed}]

rules:
  - id: imbalance.top-up
    clause: [ISEM-4.5.9.4, ISEM-4.5.9.1, ISEM-4.5.9.3]
    status: draft
    title: An offer above the settlement price earns the difference as a premium, and a bid below it as a discount
    for_each: settled_acceptance
    define:
      earns: '"discount" if mwh < 0 else "premium"'
      own_price: settled_at if given(settled_at) else price
      margin: settlement_price - own_price if mwh < 0 else own_price - settlement_price
      top_up_eur: margin * abs(eligible_mwh)
    meaning:
      own_price: Its price for settlement
      margin: How much better its own price is for the unit than the settlement price
    says:
      top_up_eur: >
        the {"bid" if mwh < 0 else "offer"} at {own_price} ({label}) is {margin}
        {"below" if mwh < 0 else "above"} the settlement price, so its {abs(eligible_mwh)} earns {top_up_eur}
    examples:
      - {given: {mwh: 10, eligible_mwh: 8, price: 90, settlement_price: 63}, gives: {earns: premium, top_up_eur: 216}}
      - {given: {mwh: -10, eligible_mwh: -10, price: -5, settlement_price: 63}, gives: {earns: discount, top_up_eur: 680}}
      - {given: {mwh: 10, eligible_mwh: 10, price: 90, settled_at: 70, settlement_price: 63}, gives: {top_up_eur: 70}}
      - {given: {mwh: 10, price: 90, settlement_price: 63}, gives: {top_up_eur: missing}}

  - id: imbalance.no-top-up
    clause: ISEM-4.5.9.4
    status: draft
    title: An action earns nothing more where the settlement price is the better one
    exception_to: imbalance.top-up
    when: margin <= 0
    define:
      top_up_eur: 0
    says:
      top_up_eur: >
        the {"bid" if mwh < 0 else "offer"} at {own_price} ({label}) earns no {earns}, as it is not
        {"below" if mwh < 0 else "above"} the settlement price of {settlement_price}
    examples:
      - {given: {mwh: 10, price: 50, settlement_price: 63}, gives: {top_up_eur: 0}}
      - {given: {mwh: -10, price: 70, settlement_price: 63}, gives: {top_up_eur: 0}}

  - id: imbalance.top-ups
    clause: ISEM-4.5.9.4
    status: draft
    title: A unit's premiums, and its discounts, are added up over the half hour
    computed_by: engine/markets/imbalance/payments.py:Ledger
    method: >
      The sum is known only if the case holds acceptances for all six pricing periods, and each names its unit.
      The money at stake in a wrong price is the sum of the changes in the lines that it moves.
    tests: tests/engine/markets/imbalance/test_settlement.py::test_payments_match_a_hand_calculation

  - id: imbalance.payment
    clause: ISEM-4.5.9.4
    status: draft
    title: The imbalance payment is the metered quantity less the traded position, at the settlement price
    for_each: payment
    define:
      exact_eur: (metered_mwh - ex_ante_mwh) * settlement_price
      amount_eur: round(exact_eur, 2)
    meaning: {amount_eur: "The payment, which is a charge if negative"}
    says:
      exact_eur: >
        the meter of {unit} ({half_hour}) shows {metered_mwh} against {ex_ante_mwh} traded, and the difference of
        {metered_mwh - ex_ante_mwh} is settled at {settlement_price}
    readings: imbalance_rounding
    examples:
      - {given: {kind: imbalance, metered_mwh: 110, ex_ante_mwh: 100, settlement_price: 63}, gives: {amount_eur: 630}}
      - {given: {kind: imbalance, metered_mwh: -110, ex_ante_mwh: -100, settlement_price: 63}, gives: {amount_eur: -630}}

  - id: imbalance.top-up-payment
    clause: ISEM-4.5.9.4
    status: draft
    title: A premium or discount payment is the sum of what the unit's actions earn
    exception_to: imbalance.payment
    when: kind != "imbalance"
    define:
      exact_eur: top_ups_eur
    says:
      exact_eur: the {kind}s of {unit} ({half_hour}) come to {top_ups_eur}
    examples:
      - {given: {kind: premium, top_ups_eur: 216.005}, gives: {amount_eur: 216.01}}

  - id: imbalance.unrounded-payment
    clause: ISEM-4.5.9.4
    status: assumed
    title: A published payment is compared with the exact one, unless more than rounding lies between that and the payment
    for_each: payment
    define:
      unrounded_eur: exact_eur if amount_eur == round(exact_eur, 2) else amount_eur
    examples:
      - {given: {exact_eur: 63.004}, gives: {unrounded_eur: 63.004}}

  - id: imbalance.published-payment
    clause: ISEM-4.5.9.4
    status: draft
    title: A published payment follows from the published price, or from the right one
    for_each: published_payment
    require: >
      abs(published_eur - unrounded_eur) <= payment_tolerance
      or (given(repriced_eur) and abs(published_eur - repriced_eur) <= payment_tolerance)
    otherwise: the {kind} payment of {unit} is published as {published_eur}, but the rules give {amount_eur}
    published: published_eur
    expected: amount_eur
    impact: abs(published_eur - amount_eur)
    readings: imbalance_rounding
    examples:
      - {given: {published_eur: 630, exact_eur: 630.004}, holds: true}
      - {given: {published_eur: 630.01, exact_eur: 630}, holds: false}
      - {given: {published_eur: 600, exact_eur: 630, repriced_eur: 600}, holds: true}
      - {given: {published_eur: 630, kind: imbalance}, holds: unchecked}
