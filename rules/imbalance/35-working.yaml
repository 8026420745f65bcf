# The figures that are published on the way to a price: each action's flag and tags, the net imbalance and the marginal price.

stage: pricing

subjects:
  published_tags:
    about: the published flag and tags of an acceptance
    stage: pricing
    includes: acceptance
    facts:
      volumes: {type: count, about: the number of volumes in the net imbalance, at_least: 0}
      action: {type: text, about: its rank and unit}
      emergency_flag: {type: count, about: its emergency flag, optional: true, table: acceptances}
      imbalance_price_flag: {type: count, about: its published imbalance price flag, optional: true, table: published_tags}
      niv_tag: {type: number, about: its published NIV tag, optional: true, table: published_tags}
      par_tag: {type: number, about: its published PAR tag, optional: true, table: published_tags}
      imbalance_price_tag: {type: number, about: its published imbalance price tag, optional: true, table: published_tags}

  published_net_imbalance:
    about: the published net imbalance volume of five minutes
    stage: pricing
    includes: net_imbalance
    facts:
      volumes: {type: count, about: the number of volumes in the net imbalance, at_least: 0}
      published_mwh: {type: MWh, about: the published net imbalance volume, table: published_net_imbalances}

  published_marginal_price:
    about: the published price of the marginal action
    stage: pricing
    includes: net_imbalance
    facts:
      published_price: {type: EUR/MWh, about: the published marginal price, table: published_net_imbalances}
      dearest_price: {type: EUR/MWh, about: the price of the dearest action that counts, if_missing: no action is known to count toward the price}

  unused_scarcity_price:
    about: a scarcity price that is printed, and said not to have been applied
    stage: pricing
    facts:
      matter: {type: text, about: the pricing period}
      standing_scarcity_price: {type: EUR/MWh, about: the printed scarcity price, table: backup_prices}
      applied_price: {type: EUR/MWh, about: the published imbalance price}

  published_half_hour_imbalance:
    about: the published net imbalance volume of a half hour
    stage: averaging
    facts:
      matter: {type: text, about: the figure}
      volumes: {type: count, about: the number of volumes that are added up, at_least: 0}
      total_mwh:
        type: MWh
        about: the sum of the five-minute net imbalance volumes
        if_missing: some pricing period of the half hour has neither acceptances nor one published net imbalance volume
      published_mwh: {type: MWh, about: the published net imbalance volume, table: published_settlement_imbalances}

parameters:
  - name: volume_rounding
    title: How far a printed volume may be from the exact one, as SEMO prints three places
    type: MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.0005, clause: ISEM-A.1, status: assumed}]
  - name: tag_rounding
    title: How far a NIV or PAR tag may be from the exact one, as SEMO prints three places
    type: number
    tolerance: true
    at_least: 0
    values: [{value: 0.0005, clause: ISEM-A.4.1, status: assumed}]
  - name: price_tag_rounding
    title: How far an imbalance price tag may be from the exact one, as SEMO prints two places
    type: number
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: ISEM-A.5, status: assumed}]

rules:
  - id: imbalance.repeats
    clause: ISEM-A.1
    status: assumed
    title: An acceptance that is printed once for each constraint counts once
    computed_by: engine/markets/imbalance/repeats.py:counted_once
    method: >
      In a pricing period, rows of one rank are one acceptance, and must agree. So are rows with no rank that differ only
      in their constraint. Identical rows of a unit with neither all count, and are pointed out.
    tests: tests/engine/markets/imbalance/test_working.py::test_an_acceptance_repeated_for_each_constraint_counts_once

  - id: imbalance.working
    clause: [ISEM-A.1, ISEM-A.4.1, ISEM-A.4.2]
    status: assumed
    title: Published tags are set against the acceptance of the same rank
    computed_by: engine/markets/imbalance/working.py:sheets
    method: >
      Tags with no acceptance are unchecked, and so is an acceptance that lacks them where others have them. Equal prices
      are tagged in the order of their ranks. A half hour adds the published five-minute volumes, or else our own.
    tests: tests/engine/markets/imbalance/test_working.py::test_each_wrong_figure_of_the_working_is_one_breach

  - id: imbalance.published-net-imbalance
    clause: [ISEM-A.3, ISEM-A.1]
    status: draft
    title: The published net imbalance volume is the sum of the ranked acceptances
    for_each: published_net_imbalance
    require: abs(published_mwh - niv_mwh) <= (volumes + 1) * volume_rounding
    otherwise: the net imbalance volume of {matter} is published as {published_mwh}, but the acceptances add up to {niv_mwh}
    published: published_mwh
    expected: niv_mwh
    examples:
      - {given: {published_mwh: 49.008, niv_mwh: 49, volumes: 15}, holds: true}
      - {given: {published_mwh: 49.009, niv_mwh: 49, volumes: 15}, holds: false}
      - {given: {published_mwh: 49}, holds: unchecked}

  - id: imbalance.published-half-hour-imbalance
    clause: [ISEM-4.5.5, ISEM-A.3]
    status: assumed
    title: The published net imbalance volume of a half hour is the sum of those of its pricing periods
    for_each: published_half_hour_imbalance
    require: abs(published_mwh - total_mwh) <= (volumes + 1) * volume_rounding
    otherwise: the net imbalance volume of the half hour is published as {published_mwh}, but its pricing periods add up to {total_mwh}
    published: published_mwh
    expected: total_mwh
    examples:
      - {given: {published_mwh: -50.003, total_mwh: -50, volumes: 6}, holds: true}
      - {given: {published_mwh: -50.004, total_mwh: -50, volumes: 6}, holds: false}

  - id: imbalance.published-marginal-price
    clause: [TSC-E.3.4.2, ISEM-A.3]
    status: decided
    title: The published marginal price (PMEA) is the price of the marginal action
    for_each: published_marginal_price
    require: abs(published_price - marginal_price) <= price_tolerance
    otherwise: the marginal price of {matter} is published as {published_price}, but the marginal action is at {marginal_price}
    published: published_price
    expected: marginal_price
    examples:
      - {given: {published_price: 80, marginal_price: 80}, holds: true}
      - {given: {published_price: 70, marginal_price: 80}, holds: false}

  - id: imbalance.published-without-marginal-action
    clause: [ISEM-A.3, TSC-E.3.4.2]
    status: assumed
    title: With no marginal action, the published marginal price limits no action that counts
    exception_to: imbalance.published-marginal-price
    when: not given(marginal_price)
    require: published_price >= dearest_price if niv_mwh > 0 else published_price <= dearest_price
    otherwise: >
      {matter} has no marginal action, but a marginal price of {published_price} is published, which would reprice the
      action at {dearest_price}
    published: published_price
    readings: no_marginal_action
    examples:
      - {given: {published_price: 3000, dearest_price: 100, niv_mwh: 5}, holds: true}
      - {given: {published_price: 90, dearest_price: 100, niv_mwh: 5}, holds: false}
      - {given: {published_price: 90}, holds: unchecked}

  - id: imbalance.unused-scarcity-price
    clause: ISEM-4.5.9.2
    status: assumed
    title: A scarcity price that was not applied is no higher than the imbalance price
    for_each: unused_scarcity_price
    require: standing_scarcity_price <= applied_price + price_tolerance
    severity: unchecked
    otherwise: >
      a scarcity price of {standing_scarcity_price} is printed for {matter}, above the price of {applied_price},
      and the case does not show why it was not applied
    examples:
      - {given: {standing_scarcity_price: -1000, applied_price: 63}, holds: true}
      - {given: {standing_scarcity_price: 600, applied_price: 63}, holds: false}

  - id: imbalance.exact-tags
    clause: [ISEM-A.4.1, ISEM-A.4.2, ISEM-A.5]
    status: draft
    title: A tag is the share of an action that tagging leaves
    for_each: published_tags
    define:
      right_flag: 1 if unflagged else 0
      right_niv_tag: round(niv_kept_mwh / abs(mwh), 3) if mwh != 0 else 0
      right_par_tag: round(par_kept_mwh / niv_kept_mwh, 3) if niv_kept_mwh != 0 else 0
      right_price_tag: round(weight_mwh / abs(mwh), 3) if mwh != 0 else 0
      slack_mwh: (volumes + 1) * volume_rounding if on_priced_side else 0
    meaning:
      right_flag: Its imbalance price flag
      right_niv_tag: Its NIV tag
      right_par_tag: Its PAR tag, as a share of what NIV tagging left
      right_price_tag: Its imbalance price tag
      slack_mwh: How far the rounding of the printed volumes could move what tagging leaves
    examples:
      - given: {mwh: 10, unflagged: false, on_priced_side: true, niv_kept_mwh: 2, par_kept_mwh: 1, volumes: 15}
        gives: {right_flag: 0, right_niv_tag: 0.2, right_par_tag: 0.5, right_price_tag: 0.1, slack_mwh: 0.008}

  - id: imbalance.published-flag
    clause: ISEM-A.2
    status: draft
    title: The published imbalance price flag is the product of the SO flag and the non-marginal flag
    for_each: published_tags
    when: given(imbalance_price_flag)
    require: imbalance_price_flag == right_flag
    otherwise: the imbalance price flag of {action} is published as {imbalance_price_flag}, but its two flags give {right_flag}
    published: imbalance_price_flag
    expected: right_flag
    examples:
      - {given: {imbalance_price_flag: 0, so_flag: 1, non_marginal_flag: 0}, holds: true}
      - {given: {imbalance_price_flag: 1, so_flag: 1, non_marginal_flag: 0}, holds: false}

  - id: imbalance.published-emergency
    clause: ISEM-A.2
    status: assumed
    title: The sources do not say what an emergency flag of 0 does to an action that is otherwise unflagged
    exception_to: imbalance.published-flag
    when: given(emergency_flag) and emergency_flag == 0 and unflagged
    require: emergency_flag == 1
    severity: unchecked
    otherwise: "{action} has an emergency flag of 0, and the sources do not say whether it may then set the price"
    examples:
      - {given: {imbalance_price_flag: 0, so_flag: 1, non_marginal_flag: 1, emergency_flag: 0}, holds: false}

  - id: imbalance.published-niv-tag
    clause: ISEM-A.4.1
    status: draft
    title: The published NIV tag is the share of the action that NIV tagging leaves
    for_each: published_tags
    when: given(niv_tag)
    require: abs(niv_tag * abs(mwh) - niv_kept_mwh) <= tag_rounding * abs(mwh) + slack_mwh
    otherwise: the NIV tag of {action} is published as {niv_tag}, but NIV tagging leaves {niv_kept_mwh} of its {abs(mwh)}
    published: niv_tag
    expected: right_niv_tag
    examples:
      - {given: {niv_tag: 0.2, mwh: 10, niv_kept_mwh: 2.013, slack_mwh: 0.008}, holds: true}
      - {given: {niv_tag: 0.2, mwh: 10, niv_kept_mwh: 2.014, slack_mwh: 0.008}, holds: false}

  # The guide starts the PAR tag as a copy of the NIV tag. SEMO prints the share of what NIV tagging left. Either passes.
  - id: imbalance.published-par-tag
    clause: [ISEM-A.4.2, ISEM-A.5]
    status: draft
    title: The published PAR tag is the share that PAR tagging leaves, of the action or of what NIV tagging left of it
    for_each: published_tags
    when: given(par_tag)
    require: >
      abs(par_tag * abs(mwh) - par_kept_mwh) <= tag_rounding * abs(mwh) + slack_mwh
      or (
        (niv_kept_mwh > 0 or (given(niv_tag) and niv_tag > 0))
        and abs(par_tag * niv_kept_mwh - par_kept_mwh) <= tag_rounding * niv_kept_mwh + slack_mwh
      )
    otherwise: the PAR tag of {action} is published as {par_tag}, but PAR tagging leaves {par_kept_mwh} of its {abs(mwh)}
    published: par_tag
    expected: right_par_tag
    examples:
      - {given: {par_tag: 1, mwh: 10, niv_kept_mwh: 2, par_kept_mwh: 2, slack_mwh: 0}, holds: true}
      - {given: {par_tag: 0.2, mwh: 10, niv_kept_mwh: 2, par_kept_mwh: 2, slack_mwh: 0}, holds: true}
      - {given: {par_tag: 0.5, mwh: 10, niv_kept_mwh: 2, par_kept_mwh: 2, slack_mwh: 0}, holds: false}
      - {given: {par_tag: 1, niv_tag: 0, mwh: 10, niv_kept_mwh: 0, par_kept_mwh: 0, slack_mwh: 0}, holds: false}

  - id: imbalance.published-price-tag
    clause: ISEM-A.5
    status: draft
    title: The published imbalance price tag is the share of the action that has weight in the price
    for_each: published_tags
    when: given(imbalance_price_tag)
    require: abs(imbalance_price_tag * abs(mwh) - weight_mwh) <= price_tag_rounding * abs(mwh) + slack_mwh
    otherwise: >
      the imbalance price tag of {action} is published as {imbalance_price_tag}, but the rules give weight to
      {weight_mwh} of its {abs(mwh)}
    published: imbalance_price_tag
    expected: right_price_tag
    examples:
      - {given: {imbalance_price_tag: 0.77, mwh: 1.25, weight_mwh: 0.964, slack_mwh: 0}, holds: true}
      - {given: {imbalance_price_tag: 0.78, mwh: 1.25, weight_mwh: 0.964, slack_mwh: 0}, holds: false}
