# Financial transmission rights.

stage: ftr

subjects:
  ftr:
    about: an FTR option in one day-ahead period
    facts:
      contract_id: {type: text, about: the option, table: ftrs}
      period: {type: count, about: the day-ahead period}
      holder: {type: text, about: who holds it, table: ftrs}
      from_zone: {type: zone, about: the zone from which it runs, table: ftrs}
      mw: {type: MW, about: the volume held, table: ftrs, at_least: 0}
      loss_factor:
        type: number
        about: the share of a flow that its interconnector loses
        table: ftrs
        at_least: 0
        at_most: 0.5
        if_missing: "`ftrs` gives no `loss_factor`"
      from_price: {type: EUR/MWh, about: the day-ahead price where it starts, if_missing: the case gives no day-ahead price where it starts}
      to_price: {type: EUR/MWh, about: the day-ahead price where it ends, if_missing: the case gives no day-ahead price where it ends}
    results:
      amount_eur: {type: EUR, about: what the holder is paid}

  published_ftr:
    about: the published pay-out of an FTR option
    stage: ftr
    includes: ftr
    facts:
      published_eur: {type: EUR, about: "the published amount, or zero if there is no row", table: published_ftr_payments}
      repriced_eur: {type: EUR, about: "the pay-out at the right prices, where a published price is wrong", optional: true}

readings:
  - name: loss_adjustment
    clause: [ISEM-4.8.1, ISEM-4.8.6]
    question: The guide adjusts an FTR's spread for losses, and gives no formula.
    default: per_mwh_sent
    choices:
      per_mwh_sent: The price at the far end is scaled down by the share that is lost.
      per_mwh_received: The price at the near end is scaled up, to cover what must be sent for each MWh that arrives.
    why: It is what sending the option's volume would earn, and is zero where the spread only covers the losses.

rules:
  - id: energy.ftr
    clause: [ISEM-4.8.6, ISEM-4.8.1, ISEM-4.8.7]
    status: draft
    title: An FTR option pays the day-ahead spread in its direction, after losses, where that is positive
    for_each: ftr
    define:
      spread: >
        to_price * (1 - loss_factor) - from_price if loss_adjustment == "per_mwh_sent"
        else to_price - from_price / (1 - loss_factor)
      exact_eur: max(spread, 0) * mw * day_ahead_hours
      amount_eur: round(exact_eur, 2)
    meaning: {spread: The spread after losses, amount_eur: What the holder is paid}
    says:
      spread: >
        in period {period} the price is {from_price} in {from_zone} and {to_price} at the far end, a spread of
        {round(spread, 4)} after losses, so {holder} is paid {"that" if spread > 0 else "nothing"} on {mw}
    examples:
      - {given: {from_price: 30, to_price: 45, loss_factor: 0, mw: 10}, gives: {amount_eur: 150}}
      - {given: {from_price: 45, to_price: 30, loss_factor: 0, mw: 10}, gives: {amount_eur: 0}}
      - {given: {from_price: 30, to_price: 45, loss_factor: 0.04, mw: 10}, gives: {amount_eur: 132}}
      - {given: {from_price: 30, to_price: 45, loss_factor: 0.04, mw: 10}, set: {loss_adjustment: per_mwh_received}, gives: {amount_eur: 137.5}}

  - id: energy.unrounded-ftr
    clause: ISEM-4.8.6
    status: assumed
    title: A published amount is compared with the exact one, unless more than rounding lies between that and what is due
    for_each: ftr
    define:
      unrounded_eur: exact_eur if amount_eur == round(exact_eur, 2) else amount_eur
    examples:
      - {given: {exact_eur: 63.004}, gives: {unrounded_eur: 63.004}}

  - id: energy.published-ftr
    clause: [ISEM-4.8.6, ISEM-4.8.8]
    status: draft
    title: An FTR's published pay-out follows from the published prices, or from the right ones
    for_each: published_ftr
    require: >
      abs(published_eur - unrounded_eur) <= payment_tolerance
      or (given(repriced_eur) and abs(published_eur - repriced_eur) <= payment_tolerance)
    otherwise: >
      the pay-out to {holder} on the FTR {contract_id} is published as {published_eur}, but a spread of
      {round(spread, 4)} after losses gives {amount_eur}
    published: published_eur
    expected: amount_eur
    impact: abs(published_eur - amount_eur)
    examples:
      - {given: {published_eur: 150, exact_eur: 132}, holds: false}
      - {given: {published_eur: 150, exact_eur: 132, repriced_eur: 150}, holds: true}
