# The operators' own records, set against the auctions' inputs and published results.

stage: procedure

lists:
  priced_in: [dassa, rad]

subjects:
  threshold_forecast:
    about: a volume insufficiency threshold in the year-ahead forecast or a weekly update
    stage: procedure
    facts:
      matter: {type: text, about: the threshold}
      forecast_mw: {type: MW, about: the threshold, table: threshold_forecasts}
      cover_mw: {type: MW, about: the volume bought to cover unavailable providers, table: threshold_forecasts}
      weekly_update: {type: flag, about: whether it is a weekly update, table: threshold_forecasts}
      reasons_given: {type: flag, about: whether the update gives its reasons, table: threshold_forecasts}

  threshold_used:
    about: a requirement's threshold, with the forecast in force
    stage: procedure
    includes: auction
    facts:
      requirement: {type: text, about: the requirement's name}
      threshold_mw: {type: MW, about: the threshold that was used, optional: true, table: requirements}
      forecast_mw:
        type: MW
        about: the threshold that was forecast
        table: threshold_forecasts
        if_missing: "`threshold_forecasts` has no figure for this requirement by this day"

  energy_position:
    about: the ex-ante energy position of a unit that submits no FPN, in one period
    stage: procedure
    facts:
      unit: {type: text, about: the providing unit, table: energy_positions}
      position_mw: {type: MW, about: the output that it sold in the ex-ante markets, table: energy_positions}
      highest_mw: {type: MW, about: its highest output in the period, table: energy_positions}
      lowest_mw: {type: MW, about: its lowest output in the period, table: energy_positions}
      up_mw: {type: MW, about: its largest confirmed upward order, table: up, if_missing: "`published_confirmations` has nothing for this period"}
      down_mw: {type: MW, about: its largest confirmed downward order, table: down, if_missing: "`published_confirmations` has nothing for this period"}

  assessment:
    about: the volume on which a performance incident was scored
    stage: procedure
    includes: auction
    facts:
      unit: {type: text, about: the providing unit, table: incident_assessments}
      expected_mw: {type: MW, about: the response that was expected of it, table: incident_assessments}
      confirmed_mw: {type: MW, about: its confirmed volume, table: published_confirmations, if_missing: "`published_confirmations` has nothing for this auction"}
      assigned_mw: {type: MW, about: its RAD volume, table: published_rad_orders, if_missing: the case has no `published_rad_orders` for this day, at_least: 0}
      available_mw: {type: MW, about: its real-time availability, table: availability, if_missing: "`availability` has no figure for the unit in this auction"}

  declaration:
    about: what a unit declared for one auction, and what the control centre measured
    stage: procedure
    includes: auction
    facts:
      unit: {type: text, about: the providing unit, table: declarations}
      declared_mw: {type: MW, about: "the availability that it declared, or 0 if it declared none", table: declarations}
      measured_mw: {type: MW, about: its availability in the control centre's data, table: declarations}
      available_mw: {type: MW, about: the availability used for RAD, table: availability, if_missing: "`availability` has no figure for the unit in this auction"}

  rejection:
    about: a rejected bid, with the notice sent to its bidder
    stage: procedure
    facts:
      bid_id: {type: text, about: the bid, table: rejection_notices}
      reasons: {type: count, about: the reasons that the notice gives, table: rejection_notices, if_missing: "`rejection_notices` gives no count of reasons for it"}
      status: {type: status, about: its published result, optional: true, table: result}

  approval:
    about: a bilateral trade, with its approvals on the platform
    stage: procedure
    facts:
      trade_id: {type: text, about: the trade, table: bilateral_approvals}
      seller_approved: {type: flag, about: whether the seller submitted or approved it, table: bilateral_approvals}
      buyer_approved: {type: flag, about: whether the buyer submitted or approved it, table: bilateral_approvals}
      status: {type: status, about: its published result, table: published_bilateral_status, if_missing: its result is not published}
      validated: {type: flag, about: "whether the case holds its auction, so that the trading stage validates it"}

  trading_limit:
    about: the limits that the TSOs put on secondary trading in one auction
    stage: procedure
    includes: auction
    facts:
      least_mw: {type: MW, about: any least volume of an order or trade, optional: true, table: trading_limits}
      most_mw: {type: MW, about: any greatest volume of one, optional: true, table: trading_limits}
      most_buyers: {type: count, about: any limit on the number of parties that buy, optional: true, table: trading_limits}
      most_density_mw: {type: MW, about: any limit on the volume held over the number of parties that hold it, optional: true, table: trading_limits}
      smallest_mw: {type: MW, about: the smallest accepted order or trade, optional: true, table: smallest}
      largest_mw: {type: MW, about: the largest accepted order or trade, optional: true, table: largest}
      validated: {type: flag, about: "whether the case holds the auction, so that the trading stage validates its orders"}
      all_decided: {type: flag, about: whether each order and trade has a published result, if_missing: the case lacks the auction's orders or a result for one}
      buyers: {type: count, about: the parties that bought, if_missing: the case does not show every trade in this auction}
      held_mw: {type: MW, about: the volume held when trading closed, if_missing: "`published_confirmations` does not show every holder in this auction"}
      holders: {type: count, about: the parties that held it, if_missing: "`published_confirmations` does not show every holder in this auction"}

  posted_result:
    about: the sterling price, and for RAD the total, published for one category
    stage: procedure
    includes: auction
    facts:
      category: {type: text, about: the category}
      priced_in: {type: priced_in, about: the auction whose result it is, table: posted_results}
      price_gbp: {type: GBP/MW, about: the price in sterling, table: posted_results}
      total_mw: {type: MW, about: "for RAD, the total assigned", table: posted_results}
      price_eur: {type: EUR/MW, about: the published price in euro, table: price, if_missing: no price in euro is published for it}
      gbp_per_eur: {type: GBP/EUR, about: the day's exchange rate, table: days, if_missing: "`days` has no exchange rate for this trading day"}
      assigned_mw: {type: MW, about: the sum of the category's assignments, if_missing: the case does not show every assignment and its category}

parameters:
  - name: sterling_price_tolerance
    title: How far a sterling price may be from the euro price at the day's rate, as each is rounded
    type: GBP/MW
    tolerance: true
    at_least: 0
    values: [{value: 0.01, clause: SSC-6.9.2, status: assumed}]

readings:
  - name: trading_restrictions
    clause: SSC-7.3.2
    question: The Code lets the TSOs limit volumes, buyers and density in trading, and does not say how each is measured.
    default: by_order_and_party
    choices:
      by_order_and_party: >
        A volume limit applies to each provider's order or trade. Buyers and holders are counted by party, and
        density is taken when trading closes.
    why: Orders are validated one at a time, and the Code counts service providers, not units.

rules:
  - id: threshold.basis
    clause: PS-7.2.2
    status: proposed
    title: A year-ahead threshold is the volume bought to cover unavailable providers, and a weekly change gives reasons
    for_each: threshold_forecast
    require: reasons_given if weekly_update else forecast_mw == cover_mw
    otherwise: '{matter} is {forecast_mw}, {"changed with no reasons" if weekly_update else "which is not the volume bought as cover"}'
    published: forecast_mw
    examples:
      - {given: {weekly_update: false, forecast_mw: 75, cover_mw: 75}, holds: true}
      - {given: {weekly_update: false, forecast_mw: 75, cover_mw: 60}, holds: false}
      - {given: {weekly_update: true, reasons_given: false}, holds: false}

  - id: threshold.as-forecast
    clause: PS-7.2.2
    status: proposed
    title: An auction uses the threshold in the latest forecast or update
    for_each: threshold_used
    when: given(threshold_mw)
    require: threshold_mw == forecast_mw
    otherwise: "the threshold for the {requirement} is {threshold_mw}, and the forecast in force gives {forecast_mw}"
    published: threshold_mw
    expected: forecast_mw
    examples:
      - {given: {threshold_mw: 75, forecast_mw: 75}, holds: true}
      - {given: {threshold_mw: 74, forecast_mw: 75}, holds: false}

  - id: commitment.kept-out-of-energy
    clause: PS-8.4.2
    status: proposed
    title: A unit that submits no FPN keeps its contracted volume out of its ex-ante energy position
    for_each: energy_position
    require: (up_mw == 0 or position_mw + up_mw <= highest_mw) and (down_mw == 0 or position_mw - down_mw >= lowest_mw)
    otherwise: "{unit} sold {position_mw} of energy, which leaves no room for its {up_mw} upward or its {down_mw} downward"
    published: position_mw
    readings: room
    examples:
      - {given: {position_mw: 40, up_mw: 10, down_mw: 0, highest_mw: 50}, holds: true}
      - {given: {position_mw: 41, up_mw: 10, down_mw: 0, highest_mw: 50}, holds: false}
      - {given: {position_mw: 9, up_mw: 0, down_mw: 10, lowest_mw: 0}, holds: false}

  - id: incident.assessed-volume
    clause: [PS-8.9.2.8, PS-8.9.2.3]
    status: proposed
    title: An incident is scored only on confirmed or RAD volume that was available
    for_each: assessment
    require: expected_mw <= available_mw and (expected_mw <= confirmed_mw or expected_mw <= confirmed_mw + assigned_mw)
    otherwise: "{unit} was scored on {expected_mw}, more than it had available or than it held"
    published: expected_mw
    expected: min(available_mw, confirmed_mw + assigned_mw)
    examples:
      - {given: {expected_mw: 50, confirmed_mw: 50, available_mw: 60}, holds: true}
      - {given: {expected_mw: 50, confirmed_mw: 50, available_mw: 30}, holds: false}
      - {given: {expected_mw: 60, confirmed_mw: 50, assigned_mw: 5, available_mw: 60}, holds: false}

  - id: declaration.made
    clause: [SSC-8, SSC-9.2]
    status: draft
    title: A unit that is able to provide a service declares that it is, with or without an order
    for_each: declaration
    require: declared_mw > 0 or measured_mw == 0
    otherwise: "{unit} could provide {measured_mw} and declared nothing"
    published: declared_mw
    examples:
      - {given: {declared_mw: 0, measured_mw: 0}, holds: true}
      - {given: {declared_mw: 0, measured_mw: 20}, holds: false}

  - id: declaration.measured
    clause: SSC-8
    status: draft
    title: RAD takes availability from the control centre's data
    for_each: declaration
    require: available_mw == measured_mw
    otherwise: "{unit} is taken to have had {available_mw} available, and the control centre measured {measured_mw}"
    published: available_mw
    expected: measured_mw
    examples:
      - {given: {available_mw: 20, measured_mw: 20}, holds: true}
      - {given: {available_mw: 25, measured_mw: 20}, holds: false}

  - id: bid.rejected-with-reasons
    clause: SSC-6.6
    status: draft
    title: A rejected bid's sender is given reasons
    for_each: rejection
    require: reasons > 0
    otherwise: "{bid_id} was rejected with no reasons"
    examples:
      - {given: {reasons: 1}, holds: true}
      - {given: {reasons: 0}, holds: false}

  - id: bid.notice-agrees
    clause: SSC-6.6
    status: draft
    title: A notice of rejection is not sent for a bid that is published as accepted
    for_each: rejection
    when: given(status)
    require: status == "rejected"
    severity: unchecked
    otherwise: "{bid_id} has a notice of rejection and is published as accepted, so one of the two is wrong"
    examples:
      - {given: {status: rejected}, holds: true}
      - {given: {status: accepted}, holds: false}

  - id: bilateral.approved
    clause: SSC-7.3.4
    status: draft
    title: A bilateral trade is accepted only once both sides have approved it
    for_each: approval
    when: not validated
    require: (seller_approved and buyer_approved) or status == "rejected"
    otherwise: "{trade_id} was accepted without the approval of both sides"
    examples:
      - {given: {seller_approved: true, buyer_approved: true}, holds: true}
      - {given: {validated: false, buyer_approved: false, status: accepted}, holds: false}

  - id: limit.volume
    clause: SSC-7.3.2
    status: draft
    title: Accepted orders and trades keep to any least and greatest volume that the TSOs set
    for_each: trading_limit
    when: not validated and (given(least_mw) or given(most_mw))
    require: >
      (not given(least_mw) or not given(smallest_mw) or smallest_mw >= least_mw)
      and (not given(most_mw) or not given(largest_mw) or largest_mw <= most_mw) and all_decided
    otherwise: the accepted orders and trades run from {smallest_mw} to {largest_mw}, outside the TSOs' limits
    readings: trading_restrictions
    examples:
      - {given: {least_mw: 1, most_mw: 20, smallest_mw: 1, largest_mw: 20, all_decided: true}, holds: true}
      - {given: {validated: false, most_mw: 20, smallest_mw: 1, largest_mw: 21}, holds: false}
      - {given: {validated: false, most_mw: 20}, holds: unchecked}

  - id: limit.buyers
    clause: SSC-7.3.2
    status: draft
    title: No more parties buy than the TSOs allow
    for_each: trading_limit
    when: given(most_buyers)
    require: buyers <= most_buyers
    otherwise: the parties that bought number {buyers}, and the limit is {most_buyers}
    published: buyers
    expected: most_buyers
    readings: trading_restrictions
    examples:
      - {given: {most_buyers: 2, buyers: 2}, holds: true}
      - {given: {most_buyers: 2, buyers: 3}, holds: false}

  - id: limit.density
    clause: SSC-7.3.2
    status: draft
    title: Trading leaves provision no denser than the TSOs allow
    for_each: trading_limit
    when: given(most_density_mw)
    require: held_mw <= most_density_mw * holders or buyers == 0
    otherwise: the {holders} holder(s) had {held_mw} when trading closed, above an average of {most_density_mw}
    readings: trading_restrictions
    examples:
      - {given: {most_density_mw: 30, held_mw: 60, holders: 2}, holds: true}
      - {given: {most_density_mw: 30, held_mw: 61, holders: 2, buyers: 1}, holds: false}

  - id: posted.sterling-price
    clause: [SSC-6.9.2, SSC-9.5]
    status: draft
    title: A price in sterling is the price in euro at the day's rate
    for_each: posted_result
    require: abs(price_gbp - price_eur * gbp_per_eur) <= sterling_price_tolerance
    otherwise: >
      the {"RAD" if priced_in == "rad" else "clearing"} price for {category} is published as {price_gbp}, and
      {price_eur} comes to {round(price_eur * gbp_per_eur, 2)}
    published: price_gbp
    expected: round(price_eur * gbp_per_eur, 2)
    examples:
      - {given: {price_gbp: 8.51, price_eur: 10, gbp_per_eur: 0.85}, holds: true}
      - {given: {price_gbp: 8.52, price_eur: 10, gbp_per_eur: 0.85}, holds: false}

  - id: posted.rad-total
    clause: SSC-9.5
    status: draft
    title: A category's published RAD total is the sum of its units' assignments
    for_each: posted_result
    when: priced_in == "rad"
    require: total_mw == assigned_mw
    otherwise: "the RAD total for {category} is published as {total_mw}, and its assignments come to {assigned_mw}"
    published: total_mw
    expected: assigned_mw
    examples:
      - {given: {priced_in: rad, total_mw: 30, assigned_mw: 30}, holds: true}
      - {given: {priced_in: rad, total_mw: 31, assigned_mw: 30}, holds: false}
