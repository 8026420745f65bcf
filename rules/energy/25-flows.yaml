# A period as a whole: its balance, its welfare, the flow and the congestion rent.

stage: volumes

subjects:
  link:
    about: the flow between the zones
    facts:
      auction: {type: auction, about: the auction}
      period: {type: count, about: its period}
      flow_mwh: {type: MWh, about: the flow from SEM to GB, table: published_flows, if_missing: the flow is not known}
      sem_to_gb_mw: {type: MW, about: the capacity toward GB, table: capacities, at_least: 0, if_missing: "`capacities` has no row for this period"}
      gb_to_sem_mw: {type: MW, about: the capacity toward SEM, table: capacities, at_least: 0, if_missing: "`capacities` has no row for this period"}
      sem_price: {type: EUR/MWh, about: the SEM price, if_missing: the SEM price is not known}
      gb_price: {type: EUR/MWh, about: the GB price, if_missing: the GB price is not known}
      spread: {type: EUR/MWh, about: the GB price less the SEM price, if_missing: a zone has no published price that stands}
      far_price: {type: EUR/MWh, about: the price where the flow arrives, if_missing: a zone has no published price that stands}
      has_losses: {type: flag, about: whether the link has losses}
      loss_factor:
        type: number
        about: the share of a flow that is lost
        table: capacities
        at_least: 0
        if_missing: "the link has losses, and `capacities` gives no `loss_factor` by which to judge the price gap or the volume that arrives"
    results:
      export_limit: {type: MWh, about: the most that can flow to GB}
      import_limit: {type: MWh, about: the most that can flow to SEM}
      rent_eur: {type: EUR, about: the congestion rent}

  published_link:
    about: the published flow and balance of a period
    stage: volumes
    includes: link
    facts:
      order_at_fault: {type: flag, about: whether a finding on one of the period's orders accounts for its balance}
      losses_known: {type: flag, about: whether the share that is lost is known}
      ramp_explains:
        type: flag
        about: whether a ramp limit accounts for the price gap
        if_missing: the link has a ramp limit, which may account for a price gap that its capacity and losses do not
      unpriced: {type: flag, about: whether a zone has no price because no order bears on it, if_missing: "an overlay changes how the period clears, which may account for it"}
      sem_net_mwh: {type: MWh, about: sales less purchases in SEM, optional: true}
      gb_net_mwh: {type: MWh, about: sales less purchases in GB, optional: true}
      nearest_flow: {type: MWh, about: "where no volumes are published, the lawful flow nearest to this one", optional: true}
      lost_eur: {type: EUR, about: the welfare that other volumes would add, optional: true, at_least: 0}
      better_volumes: {type: text, about: where those volumes differ, optional: true}
      published_rent: {type: EUR, about: the published congestion rent, optional: true, table: published_flows}
      other_rent: {type: EUR, about: the rent at the published prices and volumes, optional: true}

parameters:
  - name: loss_rounding
    title: How far the volume that arrives over a link with losses may be from the exact one, as volumes are rounded
    type: MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.1, clause: ISEM-4.8.7, status: assumed}]

rules:
  - id: energy.capacity
    clause: ISEM-4.3.8
    status: draft
    title: The interconnectors can carry their capacity for the length of the period
    for_each: link
    define:
      export_limit: sem_to_gb_mw * (day_ahead_hours if auction == "DAM" else period_hours)
      import_limit: gb_to_sem_mw * (day_ahead_hours if auction == "DAM" else period_hours)
    meaning: {export_limit: The most that can flow to GB, import_limit: The most that can flow to SEM}
    examples:
      - {given: {auction: DAM, sem_to_gb_mw: 500}, gives: {export_limit: 500}}
      - {given: {auction: IDA1, gb_to_sem_mw: 500}, gives: {import_limit: 250}}

  - id: energy.rent
    clause: ISEM-4.3.8
    status: draft
    title: The congestion rent is the flow times the difference in price, less the worth of what is lost
    for_each: link
    define:
      lost_mwh: abs(flow_mwh) * loss_factor if has_losses else 0
      exact_rent: 0 if flow_mwh == 0 else flow_mwh * spread - lost_mwh * far_price if has_losses else flow_mwh * spread
      rent_eur: round(exact_rent, 2)
    meaning: {lost_mwh: The volume lost on the link, rent_eur: The congestion rent}
    says:
      rent_eur: >
        in {auction} period {period}, {abs(flow_mwh)} flows {"from SEM to GB" if flow_mwh > 0 else "from GB to SEM"},
        with SEM at {sem_price} and GB at {gb_price}
    examples:
      - {given: {flow_mwh: -100, spread: -15, has_losses: false}, gives: {rent_eur: 1500}}
      - {given: {flow_mwh: 100, spread: 15, has_losses: true, loss_factor: 0.04, far_price: 45}, gives: {rent_eur: 1320}}
      - {given: {flow_mwh: 0}, gives: {rent_eur: 0}}

  - id: energy.unrounded-rent
    clause: ISEM-4.3.8
    status: assumed
    title: A published amount is compared with the exact one, unless more than rounding lies between that and what is due
    for_each: link
    define:
      unrounded_rent: exact_rent if rent_eur == round(exact_rent, 2) else rent_eur
    examples:
      - {given: {exact_rent: 63.004}, gives: {unrounded_rent: 63.004}}

  - id: energy.flow-tests
    clause: ISEM-4.3.8
    status: draft
    title: The tests of a period are taken in turn, so that one fault fails only the first
    for_each: published_link
    define:
      sem_out: >
        flow_mwh if flow_mwh >= 0 else flow_mwh + lost_mwh if losses_known
        else min(max(sem_net_mwh, flow_mwh), 0) if given(sem_net_mwh) else flow_mwh
      gb_out: >
        -flow_mwh if flow_mwh <= 0 else lost_mwh - flow_mwh if losses_known
        else min(max(gb_net_mwh, -flow_mwh), 0) if given(gb_net_mwh) else -flow_mwh
      sem_gap: abs(sem_net_mwh - sem_out) if given(sem_net_mwh) else 0
      gb_gap: abs(gb_net_mwh - gb_out) if given(gb_net_mwh) else 0
      sem_balances: sem_gap == 0 or (has_losses and flow_mwh < 0 and sem_gap <= loss_rounding)
      balanced: sem_balances and (gb_gap == 0 or (has_losses and flow_mwh > 0 and gb_gap <= loss_rounding))
      welfare_lost: given(lost_eur) and lost_eur > 0
      flow_fits: not given(nearest_flow) or flow_mwh == nearest_flow
    meaning:
      sem_out: The flow out of SEM, after any losses on the way in
      gb_out: The flow out of GB, after any losses on the way in
      sem_balances: Whether SEM balances
      sem_gap: How far SEM is from balance
      gb_gap: How far GB is from balance
      balanced: Whether both zones balance
      welfare_lost: Whether other volumes would give more welfare
      flow_fits: Whether the orders could give this flow
    examples:
      - {given: {flow_mwh: 10, sem_net_mwh: 10, gb_net_mwh: -10, losses_known: true, has_losses: false}, gives: {balanced: true}}
      - {given: {flow_mwh: -10, sem_net_mwh: -9.8, losses_known: true, has_losses: true, loss_factor: 0.024}, gives: {balanced: true}}
      - {given: {flow_mwh: 10, gb_net_mwh: -11, losses_known: false, has_losses: true}, gives: {balanced: false}}

  - id: energy.balance
    clause: [ISEM-4.3.8, ISEM-4.4.7]
    status: draft
    title: What a zone sells beyond what it buys is the flow out of it
    for_each: published_link
    when: not order_at_fault
    require: balanced
    otherwise: >
      the {auction} volumes do not balance, as sales less purchases in {"GB" if sem_balances else "SEM"} are
      {gb_net_mwh if sem_balances else sem_net_mwh} and the flow out of it is {gb_out if sem_balances else sem_out}
    published: gb_out if sem_balances else sem_out
    expected: gb_net_mwh if sem_balances else sem_net_mwh
    impact: gb_gap * abs(gb_price) if sem_balances else sem_gap * abs(sem_price)
    examples:
      - {given: {order_at_fault: false, flow_mwh: 10, sem_net_mwh: 10, gb_net_mwh: -10, gb_out: -10, has_losses: false}, holds: true}
      - {given: {order_at_fault: false, flow_mwh: 10, sem_net_mwh: 10, gb_net_mwh: -9, gb_out: -10, has_losses: false}, holds: false}

  - id: energy.flow-limit
    clause: [ISEM-4.3.8, ISEM-4.4.7]
    status: draft
    title: The flow is within the capacity
    for_each: published_link
    when: balanced and flow_fits and flow_mwh != 0 and not order_at_fault
    require: -import_limit <= flow_mwh <= export_limit
    otherwise: >
      the {auction} flow of {abs(flow_mwh)} {"to GB" if flow_mwh > 0 else "to SEM"} is above the limit of
      {export_limit if flow_mwh > 0 else import_limit}
    published: abs(flow_mwh)
    expected: export_limit if flow_mwh > 0 else import_limit
    impact: max(flow_mwh - export_limit, -flow_mwh - import_limit) * abs(gb_price - sem_price)
    examples:
      - {given: {order_at_fault: false, flow_mwh: -50, auction: IDA1, gb_to_sem_mw: 100, sem_to_gb_mw: 100}, holds: true}
      - {given: {order_at_fault: false, flow_mwh: -51, auction: IDA1, gb_to_sem_mw: 100}, holds: false}
      - {given: {order_at_fault: false, flow_mwh: 5, auction: DAM}, holds: unchecked}

  - id: energy.welfare
    clause: [ISEM-4.3.1, ISEM-4.3.7, ISEM-4.3.8, ISEM-4.4.7]
    status: draft
    title: No other volumes give more welfare, around what is taken as given
    for_each: published_link
    when: given(lost_eur)
    require: lost_eur == 0
    otherwise: the {auction} volumes give {lost_eur} less welfare than they would with {better_volumes}
    impact: lost_eur
    readings: [held_volumes, interconnector_losses]
    examples:
      - {given: {lost_eur: 0}, holds: true}
      - {given: {lost_eur: 0.01}, holds: false}

  - id: energy.flow-size
    clause: [ISEM-4.3.8, ISEM-4.4.7]
    status: draft
    title: Where no volumes are published, the flow is one that the orders could give
    for_each: published_link
    when: given(nearest_flow)
    require: flow_fits
    otherwise: the {auction} flow from SEM to GB is published as {flow_mwh}, but the orders give {nearest_flow}
    published: flow_mwh
    expected: nearest_flow
    examples:
      - {given: {flow_mwh: 12, nearest_flow: 12}, holds: true}
      - {given: {flow_mwh: 10, nearest_flow: 12}, holds: false}

  - id: energy.cost-of-losses
    clause: [ISEM-4.8.7, ISEM-4.3.8]
    status: draft
    title: A flow is worth making while the spread exceeds the cost of losses
    for_each: published_link
    define:
      gain_to_gb: (gb_price * (1 - loss_factor) if has_losses else gb_price) - sem_price
      gain_to_sem: (sem_price * (1 - loss_factor) if has_losses else sem_price) - gb_price
      leeway: 2 * price_rounding if has_losses else 0
      more_to_gb: 0 <= flow_mwh < export_limit and gain_to_gb > leeway
      more_to_sem: 0 <= -flow_mwh < import_limit and gain_to_sem > leeway
      # The first test in each pair settles it even where the share that is lost is not known.
      at_a_loss: >
        (flow_mwh > 0 and (0 <= gb_price < sem_price - leeway or gain_to_gb < -leeway))
        or (flow_mwh < 0 and (0 <= sem_price < gb_price - leeway or gain_to_sem < -leeway))
    meaning:
      gain_to_gb: What a MWh sent to GB gains, after any losses
      gain_to_sem: What a MWh sent to SEM gains, after any losses
      leeway: The allowance for rounded prices
      more_to_gb: Whether more should flow to GB
      more_to_sem: Whether more should flow to SEM
      at_a_loss: Whether the flow is worth less where it arrives than where it starts
    readings: interconnector_losses
    examples:
      - {given: {sem_price: 48, gb_price: 50, has_losses: true, loss_factor: 0.04}, gives: {gain_to_gb: 0, gain_to_sem: -3.92}}
      - {given: {sem_price: 50, gb_price: 48, has_losses: true, flow_mwh: 1}, gives: {at_a_loss: true}}

  - id: energy.flow-direction
    clause: [ISEM-4.3.8, ISEM-4.8.7, ISEM-4.4.7]
    status: draft
    title: Prices differ by the cost of any losses on the flow, and by more only when it is at its limit
    for_each: published_link
    when: balanced and flow_fits and not (welfare_lost or order_at_fault or unpriced)
    require: not (at_a_loss or more_to_gb or more_to_sem) or ramp_explains
    otherwise: >
      the {auction} prices are {sem_price} in SEM and {gb_price} in GB, yet the flow to
      {"GB" if flow_mwh > 0 or (flow_mwh == 0 and more_to_gb) else "SEM"} is {abs(flow_mwh)}, when
      {"it loses money" if at_a_loss else "there is room for more, which would gain"}{" after losses" if has_losses else ""}
    published: flow_mwh
    readings: interconnector_losses
    examples:
      - {given: {order_at_fault: false, unpriced: false, has_losses: false, ramp_explains: false, flow_mwh: 9, export_limit: 10, sem_price: 30, gb_price: 45}, holds: false}
      - {given: {order_at_fault: false, unpriced: false, has_losses: false, flow_mwh: 9, export_limit: 10, sem_price: 30, gb_price: 45}, holds: unchecked}
      - {given: {order_at_fault: false, unpriced: false, has_losses: false, flow_mwh: 10, export_limit: 10, sem_price: 30, gb_price: 45}, holds: true}

  - id: energy.published-rent
    clause: [ISEM-4.3.8, ISEM-4.4.7]
    status: draft
    title: The published rent follows from the published prices, or from the right ones
    for_each: published_link
    when: given(published_rent) and flow_fits and (balanced or order_at_fault)
    require: >
      abs(published_rent - unrounded_rent) <= payment_tolerance
      or (given(other_rent) and abs(published_rent - other_rent) <= payment_tolerance)
      or (has_losses and not (given(sem_net_mwh) and given(gb_net_mwh))
      and abs(published_rent - unrounded_rent) <= payment_tolerance + loss_rounding * abs(far_price))
    otherwise: the {auction} congestion rent is published as {published_rent}, but the flow and the prices give {rent_eur}
    published: published_rent
    expected: rent_eur
    impact: abs(published_rent - rent_eur)
    examples:
      - {given: {published_rent: 150, flow_mwh: 10, spread: 15, has_losses: false}, holds: true}
      - {given: {published_rent: 15, flow_mwh: 10, spread: 15, has_losses: false}, holds: false}
