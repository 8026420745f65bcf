# What `dassa rules prove` shows of the rules for every input.

properties:
  - id: tags-stay-within-0-and-1
    clause: [ISEM-A.4.1, ISEM-A.4.2]
    title: At a QPAR of 20, neither tagging leaves more of an action than it had, or less than nothing
    for_each: acceptance
    set: {qpar_mwh: 20}
    claim: 0 <= par_kept_mwh <= niv_kept_mwh <= abs(mwh)

  - id: one-side-sets-the-price
    clause: ISEM-A.5
    title: An action that runs against the net imbalance has no weight in the price
    for_each: acceptance
    set: {qpar_mwh: 20}
    assume: (mwh <= 0 and niv_mwh >= 0) or (mwh >= 0 and niv_mwh <= 0)
    claim: weight_mwh == 0

  - id: the-marginal-action-bounds-the-price
    clause: ISEM-A.3
    title: No reference price is beyond a marginal price of 80, however the action is flagged
    for_each: acceptance
    given: {marginal_price: 80}
    claim: reference_price <= marginal_price if niv_mwh > 0 else reference_price >= marginal_price

  - id: scarcity-only-raises-the-price
    clause: ISEM-4.5.9.2
    title: Under a scarcity price of 600, the imbalance price is the greater of that and the initial price
    for_each: five_minutes
    free: initial_price
    given: {scarcity_price: 600}
    claim: exact_price == max(initial_price, scarcity_price)

  - id: an-action-gets-the-better-price
    clause: ISEM-4.5.9.4
    title: With its premium, a delivered offer of 10 MWh is paid the greater of its own price and the settlement price
    for_each: settled_acceptance
    given: {mwh: 10, eligible_mwh: 10}
    claim: settlement_price * mwh + top_up_eur == max(own_price, settlement_price) * mwh
