# The day-ahead orders that span periods.

stage: volumes

subjects:
  block:
    about: a block order
    stage: volumes
    facts:
      order_id: {type: text, about: the order, table: auction_orders}
      price: {type: EUR/MWh, about: its limit price, table: auction_orders}
      least_share: {type: number, about: the smallest share of its volume accepted in a period, at_least: 0}
      most_share: {type: number, about: the largest such share, at_least: 0}
      accepted_eur: {type: EUR, about: what its accepted volume is worth at the prices}
      surplus_eur: {type: EUR, about: what its accepted volume gains against its limit}
      whole_surplus_eur: {type: EUR, about: what all its volume would gain against its limit}
      children_eur: {type: EUR, about: the surplus that its children pass up, at_least: 0}
      parent_id: {type: text, about: its parent, optional: true, table: order_conditions}
      parent_accepted: {type: flag, about: whether its parent is accepted, if_missing: the case does not show whether its parent is accepted}
      rival_accepted: {type: flag, about: whether another block of its exclusive group is accepted}
    results:
      accepted: {type: flag, about: whether it is accepted}
      passed_up_eur: {type: EUR, about: the surplus that it passes to its parent}

  group:
    about: an exclusive group of blocks
    stage: volumes
    facts:
      exclusive_group: {type: text, about: the group, table: order_conditions}
      accepted_blocks: {type: count, about: how many of its blocks are accepted}
      names: {type: text, about: which they are}

  income:
    about: the minimum income of a complex order
    stage: volumes
    facts:
      order_id: {type: text, about: the order, table: order_conditions}
      fixed_eur: {type: EUR, about: the fixed term, optional: true, table: order_conditions}
      variable_eur_mwh: {type: EUR/MWh, about: the variable term, optional: true, table: order_conditions}
      running: {type: flag, about: whether anything is accepted beyond a scheduled stop}
      volume_mwh: {type: MWh, about: "its accepted volume or, if it is rejected, all that is in the money", at_least: 0}
      income_eur: {type: EUR, about: what that volume earns at the prices}
    results:
      needed_eur: {type: EUR, about: its minimum income}

  ramp:
    about: a complex order's change from one period to the next
    facts:
      order_id: {type: text, about: the order, table: order_conditions}
      period: {type: count, about: the later period}
      before_mwh: {type: MWh, about: its volume in the earlier period, at_least: 0}
      after_mwh: {type: MWh, about: its volume in the later period, at_least: 0}
      increase_mwh: {type: MWh, about: the most by which it may rise, optional: true, table: order_conditions, at_least: 0}
      decrease_mwh: {type: MWh, about: the most by which it may fall, optional: true, table: order_conditions, at_least: 0}
    results:
      at_increase: {type: flag, about: whether it rises by all that it may}
      at_decrease: {type: flag, about: whether it falls by all that it may}

  published_ramp:
    about: the load gradient of a complex order
    stage: volumes
    includes: ramp

  ramp_run:
    about: the periods that a load gradient ties together
    stage: volumes
    facts:
      order_id: {type: text, about: the order, table: order_conditions}
      first_period: {type: count, about: the first of the periods whose volumes would gain most by moving together}
      last_period: {type: count, about: the last of them}
      rising: {type: flag, about: whether the move is to a greater volume}
      run_gain: {type: EUR/MWh, about: what a move of one MWh in each would gain in all}

readings:
  - name: block_acceptance
    clause: ISEM-4.3.7
    question: The guide does not say whether part of a block may be accepted.
    default: whole
    choices:
      whole: A block is accepted in full in every period, or not at all.
      same_share: Any share may be accepted, if it is the same in every period.
    why: The guide speaks of partial acceptance only for simple orders.
  - name: rejected_in_the_money
    clause: ISEM-4.3.7
    question: The guide does not say whether a block or a minimum-income order may be rejected where the prices would satisfy it.
    default: noted
    choices:
      noted: It may, and each such order is a note.
      breach: It may not.
    why: Accepting the order would move the prices, and might then leave it at a loss.
  - name: scheduled_stop
    clause: ISEM-4.3.7
    question: The guide names the scheduled stop and does not define it.
    default: cheapest_pair
    choices:
      cheapest_pair: In the first `stop_periods` of the day, a rejected order's cheapest pair is treated as a simple order.
      every_pair: In those periods, all its pairs are.
    why: Its purpose is to let a running unit come down gradually, for which its first pair is enough.
  - name: load_gradient
    clause: ISEM-4.3.7
    question: The guide does not say how a load gradient bears on the price, or on an order's first period.
    default: within_the_order
    choices:
      within_the_order: >
        It binds from the order's first period to its last, and a period in between with no pair counts as zero. It does
        not bind a rejected order. A volume may depart from the price only where the gradient bars a move toward it,
        and no run of periods would gain by moving together.
    why: The case does not hold what the unit did before or after the order.

rules:
  - id: energy.block-totals
    clause: ISEM-4.3.7
    status: draft
    title: A block or a complex order is valued over all its periods, and a parent with its accepted children
    computed_by: engine/markets/energy/conditions.py:Conditions
    method: >
      Each period is valued at its published price. Where that is wrong or absent, the re-run's price is used if only
      one price clears the period, and otherwise the value is not known.
    readings: [scheduled_stop, load_gradient]
    assumes: [energy.gradient, energy.gradient-binds]
    tests: tests/engine/markets/energy/test_conditions.py::test_a_child_may_carry_its_parent_but_not_the_other_way

  - id: energy.block-surplus
    clause: ISEM-4.3.7
    status: draft
    title: A child's surplus counts for its parent, and a parent's never counts for its child
    for_each: block
    define:
      accepted: most_share > 0
      in_one_piece: least_share == most_share and (most_share in [0, 1] or (block_acceptance == "same_share" and most_share < 1))
      family_eur: surplus_eur + children_eur
      passed_up_eur: max(family_eur, 0) if accepted else 0
      excuse: >
        "it would gain nothing" if whole_surplus_eur <= 0
        else "another block of its exclusive group is accepted" if rival_accepted
        else "its parent is rejected" if given(parent_id) and not parent_accepted
        else "nothing in its conditions explains that"
      rightly_rejected: excuse != "nothing in its conditions explains that"
    meaning:
      accepted: Whether the block is accepted
      in_one_piece: Whether it is accepted as a whole
      family_eur: Its surplus with that of its children
      passed_up_eur: The surplus that it passes to its parent
      excuse: Why it is rejected
      rightly_rejected: Whether its conditions explain its rejection
    says:
      excuse: the block {order_id} would have a surplus of {whole_surplus_eur} against its limit of {price}; it is rejected, and {excuse}
      family_eur: the block {order_id} has a surplus of {surplus_eur} against its limit of {price}, and any children add {children_eur}
    examples:
      - {given: {most_share: 1, surplus_eur: -50, children_eur: 80}, gives: {passed_up_eur: 30}}
      - {given: {most_share: 1, surplus_eur: -50, children_eur: 0}, gives: {passed_up_eur: 0}}

  - id: energy.block-whole
    clause: ISEM-4.3.7
    status: assumed
    title: A block is accepted as a whole
    for_each: block
    require: in_one_piece
    otherwise: >
      the block {order_id} is not accepted as a whole, having from {round(100 * least_share, 2)}% to
      {round(100 * most_share, 2)}% of its volume in a period
    examples:
      - {given: {least_share: 0, most_share: 1}, holds: false}
      - {given: {least_share: 0.5, most_share: 0.5}, holds: false}
      - {given: {least_share: 0.5, most_share: 0.5}, set: {block_acceptance: same_share}, holds: true}

  - id: energy.block-price
    clause: ISEM-4.3.7
    status: draft
    title: An accepted block meets its price limit over its periods, with the help of its children
    for_each: block
    when: accepted and in_one_piece
    require: family_eur >= 0
    otherwise: the block {order_id} is accepted, though the prices leave it {-family_eur} short of its limit of {price}
    impact: -family_eur
    examples:
      - {given: {least_share: 1, most_share: 1, surplus_eur: -50, children_eur: 50}, holds: true}
      - {given: {least_share: 1, most_share: 1, surplus_eur: -50, children_eur: 49.99}, holds: false}

  - id: energy.block-parent
    clause: ISEM-4.3.7
    status: draft
    title: A child is accepted only with its parent
    for_each: block
    when: accepted and given(parent_id)
    require: parent_accepted
    otherwise: the block {order_id} is accepted, though its parent {parent_id} is not
    impact: abs(accepted_eur)
    examples:
      - {given: {most_share: 1, parent_id: P, parent_accepted: true}, holds: true}
      - {given: {most_share: 1, parent_id: P, parent_accepted: false}, holds: false}

  - id: energy.block-rejected
    clause: ISEM-4.3.7
    status: assumed
    title: A rejected block would gain nothing at the prices, or is barred by its parent or its group
    for_each: block
    when: not accepted
    require: rightly_rejected
    severity: note
    otherwise: >
      the block {order_id} is rejected, though it would gain {whole_surplus_eur} at these prices; accepting it might
      have moved them
    examples:
      - {given: {most_share: 0, whole_surplus_eur: 1, rival_accepted: false}, holds: false}
      - {given: {most_share: 0, whole_surplus_eur: 1, rival_accepted: true}, holds: true}

  - id: energy.block-owed
    clause: ISEM-4.3.7
    status: assumed
    title: On the stricter reading, a block that would gain at the prices is accepted
    exception_to: energy.block-rejected
    when: rejected_in_the_money == "breach"
    severity: breach
    require: rightly_rejected
    otherwise: the block {order_id} is rejected, though it would gain {whole_surplus_eur} at these prices
    impact: whole_surplus_eur
    examples:
      - {given: {most_share: 0, whole_surplus_eur: 1, rival_accepted: false}, set: {rejected_in_the_money: breach}, holds: false}

  - id: energy.exclusive-group
    clause: ISEM-4.3.7
    status: draft
    title: At most one block of an exclusive group is accepted
    for_each: group
    require: accepted_blocks <= 1
    otherwise: the exclusive group {exclusive_group} has {accepted_blocks} blocks accepted ({names})
    published: accepted_blocks
    examples:
      - {given: {accepted_blocks: 1}, holds: true}
      - {given: {accepted_blocks: 2}, holds: false}

  - id: energy.income-needed
    clause: ISEM-4.3.7
    status: draft
    title: The minimum income is the fixed term, and the variable term on the whole volume
    for_each: income
    define:
      needed_eur: (fixed_eur if given(fixed_eur) else 0) + (variable_eur_mwh * volume_mwh if given(variable_eur_mwh) else 0)
      income_suffices: volume_mwh > 0 and income_eur >= needed_eur
    meaning: {needed_eur: The minimum income, income_suffices: Whether the prices would give it that income}
    says:
      needed_eur: >
        the order {order_id} {"earns" if running else "is rejected, and would earn"} {income_eur} on {volume_mwh},
        and needs {needed_eur}
    examples:
      - {given: {fixed_eur: 1000, variable_eur_mwh: 40, volume_mwh: 100}, gives: {needed_eur: 5000}}

  - id: energy.minimum-income
    clause: ISEM-4.3.7
    status: draft
    title: An accepted complex order earns its minimum income
    for_each: income
    when: running
    require: income_suffices
    otherwise: the order {order_id} is accepted, though it earns {income_eur} and its minimum income is {needed_eur}
    published: income_eur
    expected: needed_eur
    impact: needed_eur - income_eur
    examples:
      - {given: {running: true, fixed_eur: 1000, volume_mwh: 10, income_eur: 1000}, holds: true}
      - {given: {running: true, fixed_eur: 1000, volume_mwh: 10, income_eur: 999.99}, holds: false}

  - id: energy.income-rejected
    clause: ISEM-4.3.7
    status: assumed
    title: A rejected complex order would not earn its minimum income at the prices
    for_each: income
    when: not running
    require: not income_suffices
    severity: note
    otherwise: >
      the order {order_id} is rejected, though at these prices it would earn {income_eur} and needs {needed_eur};
      accepting it might have moved them
    examples:
      - {given: {running: false, fixed_eur: 1000, volume_mwh: 10, income_eur: 999.99}, holds: true}
      - {given: {running: false, fixed_eur: 1000, volume_mwh: 10, income_eur: 1000}, holds: false}

  - id: energy.income-owed
    clause: ISEM-4.3.7
    status: assumed
    title: On the stricter reading, a complex order that would earn its minimum income is accepted
    exception_to: energy.income-rejected
    when: rejected_in_the_money == "breach"
    severity: breach
    require: not income_suffices
    otherwise: the order {order_id} is rejected, though at these prices it would earn {income_eur} and needs {needed_eur}
    impact: income_eur - needed_eur
    examples:
      - {given: {running: false, volume_mwh: 10, income_eur: 5}, set: {rejected_in_the_money: breach}, holds: false}

  - id: energy.gradient-binds
    clause: ISEM-4.3.7
    status: draft
    title: A load gradient binds where the whole of it is used
    for_each: ramp
    define:
      at_increase: given(increase_mwh) and after_mwh - before_mwh >= increase_mwh
      at_decrease: given(decrease_mwh) and before_mwh - after_mwh >= decrease_mwh
    examples:
      - {given: {before_mwh: 10, after_mwh: 30, increase_mwh: 20}, gives: {at_increase: true, at_decrease: false}}

  - id: energy.gradient
    clause: ISEM-4.3.7
    status: draft
    title: A complex order changes by no more than its load gradient
    for_each: published_ramp
    require: >
      (not given(increase_mwh) or after_mwh - before_mwh <= increase_mwh)
      and (not given(decrease_mwh) or before_mwh - after_mwh <= decrease_mwh)
    otherwise: >
      the order {order_id} goes from {before_mwh} to {after_mwh} in period {period}, though it may
      {"rise" if after_mwh > before_mwh else "fall"} by only {increase_mwh if after_mwh > before_mwh else decrease_mwh}
    published: abs(after_mwh - before_mwh)
    expected: increase_mwh if after_mwh > before_mwh else decrease_mwh
    readings: load_gradient
    examples:
      - {given: {before_mwh: 10, after_mwh: 30, increase_mwh: 20}, holds: true}
      - {given: {before_mwh: 31, after_mwh: 10, decrease_mwh: 20}, holds: false}

  - id: energy.gradient-run
    clause: [ISEM-4.3.7, ISEM-4.3.1]
    status: assumed
    title: Periods that a load gradient ties together would gain nothing by moving together
    for_each: ramp_run
    require: run_gain <= price_rounding * (last_period - first_period + 1)
    otherwise: >
      the order {order_id} could have {"more" if rising else "less"} accepted in each of periods {first_period} to
      {last_period} within its load gradient, and would gain {run_gain} over those periods together
    readings: load_gradient
    examples:
      - {given: {run_gain: 0.01, first_period: 1, last_period: 2}, holds: true}
      - {given: {run_gain: 0.02, first_period: 1, last_period: 2}, holds: false}
