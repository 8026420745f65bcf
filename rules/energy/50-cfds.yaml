# Contracts for difference.

stage: cfd

subjects:
  cfd:
    about: a contract for difference in one period
    facts:
      contract_id: {type: text, about: the contract, table: cfds}
      period: {type: count, about: the period}
      seller: {type: text, about: who pays when the price is above the strike, table: cfds}
      buyer: {type: text, about: who pays when it is below, table: cfds}
      strike_price: {type: EUR/MWh, about: the strike price, table: cfds}
      mwh: {type: MWh, about: the contracted volume, table: cfds, at_least: 0}
      reference_price: {type: EUR/MWh, about: the price in the reference market, if_missing: the case gives no price for its reference market}
    results:
      amount_eur: {type: EUR, about: what the seller pays the buyer}

  published_cfd:
    about: the published payment of a contract for difference
    stage: cfd
    includes: cfd
    facts:
      published_eur: {type: EUR, about: "the published amount, or zero if there is no row", table: published_cfd_payments}
      repriced_eur: {type: EUR, about: "the payment at the right price, where the published price is wrong", optional: true}

rules:
  - id: energy.reference-price
    clause: [ISEM-4.7.1, ISEM-4.8.1]
    status: draft
    title: A contract is settled on the given reference price, or else the published auction price, or else the re-run's
    computed_by: engine/markets/energy/contracts.py:Contracts
    method: A published payment on a contract that the case does not hold for that period is unchecked.
    tests: tests/engine/markets/energy/test_contracts.py::test_a_contract_follows_the_published_price_or_the_right_one

  - id: energy.cfd
    clause: [ISEM-4.7.1, ISEM-4.7.6]
    status: draft
    title: The seller of a CfD pays the buyer the reference price less the strike price, which may be negative
    for_each: cfd
    define:
      difference: reference_price - strike_price
      exact_eur: difference * mwh
      amount_eur: round(exact_eur, 2)
    meaning: {difference: The reference price less the strike price, amount_eur: What the seller pays the buyer}
    says:
      difference: >
        in period {period} the price of {reference_price} is {"above" if difference > 0 else "below"} the strike of
        {strike_price}, so {seller if difference > 0 else buyer} pays {buyer if difference > 0 else seller}
        {abs(difference)} on {mwh}
    examples:
      - {given: {reference_price: 45, strike_price: 40, mwh: 10}, gives: {amount_eur: 50}}
      - {given: {reference_price: 35, strike_price: 40, mwh: 10}, gives: {amount_eur: -50}}

  - id: energy.unrounded-cfd
    clause: ISEM-4.7.1
    status: assumed
    title: A published amount is compared with the exact one, unless more than rounding lies between that and what is due
    for_each: cfd
    define:
      unrounded_eur: exact_eur if amount_eur == round(exact_eur, 2) else amount_eur
    examples:
      - {given: {exact_eur: 63.004}, gives: {unrounded_eur: 63.004}}

  - id: energy.published-cfd
    clause: ISEM-4.7.1
    status: draft
    title: A CfD's published payment follows from the published price, or from the right one
    for_each: published_cfd
    require: >
      abs(published_eur - unrounded_eur) <= payment_tolerance
      or (given(repriced_eur) and abs(published_eur - repriced_eur) <= payment_tolerance)
    otherwise: >
      the payment from {seller} to {buyer} on the CfD {contract_id} is published as {published_eur}, but a price of
      {reference_price} against the strike of {strike_price} gives {amount_eur}
    published: published_eur
    expected: amount_eur
    impact: abs(published_eur - amount_eur)
    examples:
      - {given: {published_eur: -50, exact_eur: 50}, holds: false}
      - {given: {published_eur: 50, exact_eur: 50.005}, holds: true}
