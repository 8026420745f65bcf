# The price of each five-minute pricing period.

stage: pricing

subjects:
  five_minutes:
    about: the imbalance price of five minutes
    includes: net_imbalance
    facts:
      total_mwh: {type: MWh, about: the sum of the actions' weights, at_least: 0, if_missing: the actions' weights are not known}
      total_eur: {type: EUR, about: the sum of their weighted reference prices, if_missing: the actions' weights are not known}
      backup_price:
        type: EUR/MWh
        about: the market backup price
        table: backup_prices
        if_missing: no action can set the price, and `backup_prices` has no row for this pricing period
      scarcity_price: {type: EUR/MWh, about: the administered scarcity price, optional: true, table: scarcity_prices}
    results:
      imbalance_price: {type: EUR/MWh, about: the imbalance price}

  published_five_minutes:
    about: the published imbalance price of five minutes
    stage: pricing
    includes: five_minutes
    facts:
      published_price: {type: EUR/MWh, about: the published price, optional: true, table: published_imbalance_prices}
      applied_price: {type: EUR/MWh, about: the price that an unlawful scarcity price gave, optional: true}
      worked_out: {type: flag, about: whether the case holds all that the price needs}
      moved_eur: {type: EUR, about: the change in payments if it is put right}

readings:
  - name: no_marginal_action
    clause: [ISEM-A.3, ISEM-A.5]
    question: If every action on the side of the net imbalance is flagged, there is no marginal action.
    default: own_prices
    choices:
      own_prices: Nothing limits the reference prices. The flagged actions that NIV tagging brings back set the price.
      backup_price: The market backup price applies.
    why: The guide gives a weighted average whenever the net imbalance is not zero, and Mod_06_18 to the Code proposed the same.

rules:
  - id: imbalance.strays
    clause: ISEM-4.5.9.2
    status: assumed
    title: Each row of input is for a period that the case holds
    computed_by: engine/markets/imbalance/market.py:ImbalanceRun
    method: >
      A scarcity price or a position with no acceptances and no price is unchecked, and so is a published table with no
      rows and no inputs. Such a backup price is a note. Where the prices come in SEMO's reports, one that the case lacks is unchecked.
    tests: tests/engine/markets/imbalance/test_scarcity.py::test_a_row_for_a_period_that_the_case_lacks_is_a_finding

  - id: imbalance.initial-price
    clause: ISEM-A.5
    status: draft
    title: The initial price is the weighted average of the reference prices
    for_each: five_minutes
    define:
      initial_price: total_eur / total_mwh
    says:
      initial_price: the {total_mwh} that counts is worth {total_eur} at reference prices, an average of {round(initial_price, 2)}
    examples:
      - {given: {niv_mwh: 49, marginal_price: 80, total_eur: 1260, total_mwh: 20}, gives: {initial_price: 63}}
      - {given: {niv_mwh: 49, marginal_price: 80, total_eur: 80, total_mwh: 1}, gives: {initial_price: 80}}

  - id: imbalance.backup-price
    clause: ISEM-A.5
    status: draft
    title: The initial price is the market backup price where no action can set one
    exception_to: imbalance.initial-price
    when: priced_side == "neither" or (not given(marginal_price) and no_marginal_action == "backup_price") or total_mwh == 0
    define:
      initial_price: backup_price
    says:
      initial_price: the market backup price of {backup_price} applies, as no action sets a price
    examples:
      - {given: {niv_mwh: 0, backup_price: 55}, gives: {initial_price: 55}}
      - {given: {niv_mwh: 0}, gives: {initial_price: missing}}
      - {given: {niv_mwh: 5, backup_price: 55}, set: {no_marginal_action: backup_price}, gives: {initial_price: 55}}

  - id: imbalance.price
    clause: ISEM-4.5.9.2
    status: draft
    title: The imbalance price is the initial price, unless a scarcity price is higher
    for_each: five_minutes
    define:
      exact_price: initial_price
      imbalance_price: round(exact_price, 2)
    meaning: {imbalance_price: The imbalance price}
    readings: imbalance_rounding
    examples:
      - {given: {initial_price: -63.005}, gives: {imbalance_price: -63.01}}
      - {given: {initial_price: 700, scarcity_price: 600}, gives: {imbalance_price: 700}}

  - id: imbalance.scarcity-price
    clause: ISEM-4.5.9.2
    status: draft
    title: An administered scarcity price replaces a lower initial price
    exception_to: imbalance.price
    when: given(scarcity_price) and scarcity_price > initial_price
    define:
      exact_price: scarcity_price
    says:
      exact_price: the administered scarcity price of {scarcity_price} is higher, and takes its place
    examples:
      - {given: {initial_price: 63, scarcity_price: 600}, gives: {imbalance_price: 600}}

  - id: imbalance.unrounded-price
    clause: ISEM-4.5.9.2
    status: assumed
    title: A published price is compared with the exact one, unless more than rounding lies between that and the price
    for_each: five_minutes
    define:
      unrounded_price: exact_price if imbalance_price == round(exact_price, 2) else imbalance_price
    examples:
      - {given: {exact_price: 63.004}, gives: {unrounded_price: 63.004}}
      - {given: {exact_price: 63.004, imbalance_price: 60}, gives: {unrounded_price: 60}}

  - id: imbalance.published-price
    clause: [ISEM-A.5, ISEM-4.5.9.2]
    status: draft
    title: The published imbalance price is the one that the rules give
    for_each: published_five_minutes
    require: >
      abs(published_price - unrounded_price) <= price_tolerance
      or (given(applied_price) and abs(published_price - applied_price) <= price_tolerance)
    otherwise: the price of {matter} is published as {published_price}, but the rules give {imbalance_price}
    published: published_price
    expected: imbalance_price
    impact: moved_eur
    readings: imbalance_rounding
    examples:
      - {given: {published_price: 63, exact_price: 63.005}, holds: true}
      - {given: {published_price: 63.01, exact_price: 63}, holds: false}
      - {given: {published_price: 63}, holds: unchecked}

  - id: imbalance.price-owed
    clause: ISEM-4.5.9.2
    status: draft
    title: Each pricing period has a published price
    exception_to: imbalance.published-price
    when: not given(published_price) and worked_out
    require: given(published_price)
    otherwise: no price is published for {matter}, where the rules give {imbalance_price}
    expected: imbalance_price
    examples:
      - {given: {worked_out: true, exact_price: 63}, holds: false}

  - id: imbalance.price-absent
    clause: ISEM-4.5.9.2
    status: assumed
    title: A price that is neither published nor can be worked out is unchecked
    exception_to: imbalance.published-price
    when: not given(published_price) and not worked_out
    require: given(published_price)
    severity: unchecked
    otherwise: no price is published for {matter}, and the case lacks what is needed to work one out
    examples:
      - {given: {worked_out: false}, holds: false}
