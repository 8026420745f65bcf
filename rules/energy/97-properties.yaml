# What `dassa rules prove` shows of the rules for every input.

properties:
  - id: no-pair-trades-at-a-loss
    clause: ISEM-4.3.7
    title: No volume may be accepted at a price worse than its limit, and what must be accepted may be
    for_each: pair
    claim: 0 <= firm_mwh <= possible_mwh <= mwh and (possible_mwh == 0 or margin >= 0)

  - id: a-child-never-costs-its-parent
    clause: ISEM-4.3.7
    title: A block passes up no loss, and nothing at all if it is rejected
    for_each: block
    claim: passed_up_eur >= 0 and (accepted or passed_up_eur == 0)

  - id: a-cfd-fixes-the-price
    clause: ISEM-4.7.1
    title: A seller who also sells its 10 MWh in the reference market is left with the strike price
    claimed_by_source: true
    for_each: cfd
    given: {mwh: 10}
    claim: reference_price * mwh - exact_eur == strike_price * mwh

  - id: an-ftr-is-an-option
    clause: ISEM-4.8.6
    title: With losses of 2%, the holder of 10 MW never pays, and gets nothing where the prices are equal and positive
    for_each: ftr
    given: {mw: 10, loss_factor: 0.02}
    claim: exact_eur >= 0 and (exact_eur == 0 or from_price != to_price or to_price < 0)
