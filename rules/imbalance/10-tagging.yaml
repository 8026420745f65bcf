# Flagging and tagging: how much of each accepted bid and offer counts toward the price, and at what price.

stage: pricing

subjects:
  net_imbalance:
    about: the balance of one pricing period
    facts:
      half_hour: {type: text, about: the day and the settlement period}
      matter: {type: text, about: the pricing period}
      niv_mwh:
        type: MWh
        about: the net imbalance volume (QNIV)
        if_missing: "`acceptances` has no row for this pricing period (if nothing was accepted, give a row of 0 MWh)"
      marginal_price: {type: EUR/MWh, about: the price of the marginal action, optional: true}

  acceptance:
    about: an accepted bid or offer
    includes: net_imbalance
    facts:
      label: {type: text, about: its unit and row}
      price: {type: EUR/MWh, about: its price, table: acceptances}
      mwh: {type: MWh, about: its volume (QBOA), table: acceptances}
      so_flag: {type: count, about: "its SO flag, which is 0 if a system constraint caused it", table: acceptances, at_least: 0, at_most: 1}
      non_marginal_flag: {type: count, about: "its non-marginal flag, which is 0 if the unit was at a limit", table: acceptances, at_least: 0, at_most: 1}
      unflagged_mwh: {type: MWh, about: the volume whose first NIV tag is 1}
      queued_mwh: {type: MWh, about: the volume that NIV tagging reaches before it, at_least: 0}
      dearer_mwh: {type: MWh, about: the volume that PAR tagging reaches before it, at_least: 0}
    results:
      ranked: {type: flag, about: whether it is in the ranked set}
      unflagged: {type: flag, about: whether its imbalance price flag is 1}
      on_priced_side: {type: flag, about: whether it has the sign of the net imbalance}
      dearness: {type: EUR/MWh, about: what it costs the system}
      may_be_marginal: {type: flag, about: whether it could be the marginal action}
      niv_rank: {type: EUR/MWh, about: "its place in NIV tagging, highest first"}
      par_rank: {type: EUR/MWh, about: "its place in PAR tagging, highest first"}
      reference_price: {type: EUR/MWh, about: its reference price}
      niv_kept_mwh: {type: MWh, about: the volume that NIV tagging leaves}
      weight_mwh: {type: MWh, about: its weight in the price}
      weighted_eur: {type: EUR, about: its weight times its reference price}

parameters:
  # The guide leaves it undecided, so each case gives its own.
  - name: qpar_mwh
    title: The price average reference quantity (QPAR)
    type: MWh
    above: 0
  # The Code has such a threshold and the guide has none. Its value is in neither source.
  - name: de_minimis_mwh
    title: The volume below which an acceptance is left out of pricing (DMAT)
    type: MWh
    at_least: 0
    values: [{value: 0, clause: ISEM-A.1, status: assumed}]

readings:
  - name: marginal_action
    clause: [TSC-E.3.4.2, ISEM-A.3]
    question: The Code in force and the 2016 guide differ on which actions may be the marginal one.
    default: either_side
    choices:
      either_side: >
        As in the Code: any unflagged bid or offer, provided that some action on the side of the net imbalance is unflagged.
      priced_side: "As in the guide: only an unflagged action on the side of the net imbalance."
    why: Prices are set under the Code, and SEMO declared a manifest error when its own system looked at one side only.
  - name: negative_niv_tagging
    clause: ISEM-A.4.1
    question: >
      Where bids outweigh offers, the printed steps move the tagged volume away from the net imbalance,
      though their stated aim is to make the two equal.
    default: mirror_of_offers
    choices:
      mirror_of_offers: >
        Too little unflagged volume is made up from the highest-priced flagged bids. Too much is cut from
        the lowest-priced unflagged bids.
      as_printed: >
        Flagged bids are added where there is already too much, and unflagged bids are cut where there is
        too little. If none is left, the market backup price applies.
    why: Only this leaves a volume equal to the net imbalance.
  - name: partial_niv_tag
    clause: [ISEM-A.4.2, ISEM-A.5]
    question: The PAR tag starts as a copy of the NIV tag, and the two are then multiplied, so a fraction would apply twice.
    default: counted_once
    choices:
      counted_once: An action weighs as much as the volume that both taggings leave it.
      counted_twice: >
        That volume is multiplied by the NIV tag again. The order of equal prices then matters, and the
        smaller action is taken as the dearer.
    why: Only then do the weights add up to QPAR, or to a smaller net imbalance. The worked example fits both.

rules:
  - id: imbalance.ranking
    clause: [ISEM-A.1, ISEM-A.3, ISEM-A.4.1, ISEM-A.4.2]
    status: draft
    title: The acceptances are ranked by price, and their volumes added up in that order
    computed_by: engine/markets/imbalance/tagging.py:RankedSet
    method: >
      The net imbalance volume is the sum of all ranked acceptances. The dearest that may be marginal is.
      NIV tagging goes through the actions of each side and flag by `niv_rank`, and PAR tagging through what is left
      by `par_rank`. If the rules leave any of this undecided, the price is not known.
    tests:
      - tests/engine/markets/imbalance/test_prices.py::test_the_worked_example_gives_each_figure_of_its_tables
      - tests/engine/markets/imbalance/test_prices.py::test_tagging_agrees_with_counting_single_megawatt_hours

  - id: imbalance.ranked-set
    clause: ISEM-A.1
    status: draft
    title: Every acceptance is ranked, unless it is below any de minimis threshold
    for_each: acceptance
    define:
      ranked: abs(mwh) >= de_minimis_mwh
    examples:
      - {given: {mwh: -0.1}, gives: {ranked: true}}
      - {given: {mwh: -0.1}, set: {de_minimis_mwh: 0.2}, gives: {ranked: false}}

  - id: imbalance.tagging-order
    clause: [ISEM-A.4.1, ISEM-A.4.2]
    status: draft
    title: Tagging starts from the dearest action, but brings back flagged ones from the cheapest
    for_each: acceptance
    define:
      niv_rank: dearness if unflagged else -dearness
      par_rank: dearness
    examples:
      - {given: {dearness: 80, unflagged: false}, gives: {niv_rank: -80, par_rank: 80}}

  - id: imbalance.flags
    clause: ISEM-A.2
    status: draft
    title: An action is unflagged only if both of its flags are 1
    for_each: acceptance
    define:
      unflagged: so_flag * non_marginal_flag == 1
    examples:
      - {given: {so_flag: 1, non_marginal_flag: 1}, gives: {unflagged: true}}
      - {given: {so_flag: 0, non_marginal_flag: 1}, gives: {unflagged: false}}
      - {given: {so_flag: 1, non_marginal_flag: 0}, gives: {unflagged: false}}

  - id: imbalance.priced-side
    clause: [ISEM-A.3, ISEM-A.4.1]
    status: draft
    title: Offers set the price when the net imbalance is positive, and bids when it is negative
    for_each: net_imbalance
    define:
      priced_side: '"offer" if niv_mwh > 0 else "bid"'
    says:
      priced_side: the net imbalance volume of {matter} ({half_hour}) is {niv_mwh}, so only {priced_side}s have weight in its price
    examples:
      - {given: {niv_mwh: 49}, gives: {priced_side: offer}}
      - {given: {niv_mwh: -1}, gives: {priced_side: bid}}

  - id: imbalance.balanced
    clause: ISEM-A.5
    status: draft
    title: With no net imbalance, no action sets the price
    exception_to: imbalance.priced-side
    when: niv_mwh == 0
    define:
      priced_side: '"neither"'
    says:
      priced_side: the net imbalance volume of {matter} ({half_hour}) is zero, so no action can set its price
    examples:
      - {given: {niv_mwh: 0}, gives: {priced_side: neither}}

  - id: imbalance.marginal-action
    clause: [TSC-E.3.4.2, ISEM-A.3, ISEM-A.1]
    status: decided
    title: The marginal action is the highest-priced unflagged one if the net imbalance is positive, and else the lowest
    for_each: acceptance
    define:
      side: '"bid" if mwh < 0 else "offer"'
      on_priced_side: side == priced_side and mwh != 0 and ranked
      dearness: -price if niv_mwh < 0 else price
      may_be_marginal: >
        unflagged and mwh != 0 and (on_priced_side or (marginal_action == "either_side" and unflagged_mwh != 0))
    meaning:
      side: A negative volume is a bid
      on_priced_side: Whether it has the sign of the net imbalance
      dearness: A higher price is dearer when the system is short, and a lower one when it is long
    says:
      may_be_marginal: >
        the marginal action is the {side} at {price} ({label}), as no unflagged
        {"action" if marginal_action == "either_side" else side} has a {"lower" if niv_mwh < 0 else "higher"} price
    examples:
      - {given: {niv_mwh: 49, mwh: 2, price: 80, unflagged: true}, gives: {may_be_marginal: true, dearness: 80}}
      - {given: {niv_mwh: 49, mwh: -10, price: 5, unflagged: true, unflagged_mwh: 27}, gives: {may_be_marginal: true, dearness: 5}}
      - {given: {niv_mwh: 49, mwh: -10, unflagged: true, unflagged_mwh: 0}, gives: {may_be_marginal: false}}
      - {given: {niv_mwh: 49, mwh: -10, unflagged: true}, set: {marginal_action: priced_side}, gives: {may_be_marginal: false}}
      - {given: {niv_mwh: 49, mwh: 0, unflagged: true}, gives: {may_be_marginal: false}}

  - id: imbalance.reference-price
    clause: ISEM-A.3
    status: draft
    title: An action's reference price is its own price
    for_each: acceptance
    define:
      reference_price: price
    examples:
      - {given: {niv_mwh: 49, price: 70, marginal_price: 80}, gives: {reference_price: 70}}

  - id: imbalance.no-marginal-action
    clause: [ISEM-A.3, TSC-E.3.4.2]
    status: assumed
    title: With no marginal action, nothing limits a reference price
    exception_to: imbalance.reference-price
    when: not given(marginal_price)
    define:
      reference_price: price
    says:
      reference_price: the {priced_side}s are all flagged, so there is no marginal action and each keeps its own price
    readings: no_marginal_action
    examples:
      - {given: {niv_mwh: 49, price: 100}, gives: {reference_price: 100}}

  - id: imbalance.reference-price-limit
    clause: ISEM-A.3
    status: draft
    title: No reference price goes beyond the price of the marginal action
    exception_to: imbalance.reference-price
    when: given(marginal_price) and (price > marginal_price if niv_mwh > 0 else price < marginal_price)
    define:
      reference_price: marginal_price
    says:
      reference_price: the {side} at {price} ({label}) is beyond the marginal action, so it is repriced to {marginal_price}
    examples:
      - {given: {niv_mwh: 49, price: 100, marginal_price: 80}, gives: {reference_price: 80}}
      - {given: {niv_mwh: -49, price: -20, marginal_price: 5}, gives: {reference_price: 5}}

  - id: imbalance.residual
    clause: ISEM-A.4.1
    status: draft
    title: The residual tagged quantity (QRTAG) is the unflagged volume less the net imbalance
    for_each: acceptance
    define:
      residual_mwh: unflagged_mwh - niv_mwh
      excess_mwh: residual_mwh if niv_mwh > 0 or negative_niv_tagging == "as_printed" else -residual_mwh
    meaning:
      excess_mwh: The unflagged volume to take out or, if negative, the flagged volume to bring back
    says:
      excess_mwh: >
        the unflagged {priced_side}s come to {abs(unflagged_mwh)}, so NIV tagging
        {"takes out" if excess_mwh > 0 else "brings back"} the
        {"highest" if (excess_mwh > 0 and niv_mwh > 0) or (excess_mwh < 0 and niv_mwh < 0) else "lowest"}-priced {abs(excess_mwh)} of
        {"them" if excess_mwh > 0 else "the flagged ones"}
    examples:
      - {given: {unflagged_mwh: 27, niv_mwh: 49}, gives: {residual_mwh: -22, excess_mwh: -22}}
      - {given: {unflagged_mwh: -27, niv_mwh: -49}, gives: {residual_mwh: 22, excess_mwh: -22}}
      - {given: {unflagged_mwh: -27, niv_mwh: -49}, set: {negative_niv_tagging: as_printed}, gives: {excess_mwh: 22}}

  - id: imbalance.niv-tag
    clause: ISEM-A.4.1
    status: draft
    title: NIV tagging leaves nothing of an action that runs against the net imbalance
    for_each: acceptance
    define:
      niv_kept_mwh: 0
    examples:
      - {given: {niv_mwh: 49, mwh: -3, unflagged: true}, gives: {niv_kept_mwh: 0}}

  - id: imbalance.niv-tag-unflagged
    clause: ISEM-A.4.1
    status: draft
    title: NIV tagging leaves an unflagged action, but for any excess, which is cut from the dearest
    exception_to: imbalance.niv-tag
    when: on_priced_side and unflagged
    define:
      niv_kept_mwh: max(0, abs(mwh) - max(0, excess_mwh - queued_mwh))
    says:
      niv_kept_mwh: the {side} at {price} ({label}) is unflagged, and NIV tagging leaves {niv_kept_mwh} of its {abs(mwh)}
    examples:
      - {given: {niv_mwh: 49, mwh: 10, unflagged: true, excess_mwh: -22, queued_mwh: 2}, gives: {niv_kept_mwh: 10}}
      - {given: {niv_mwh: 20, mwh: 10, unflagged: true, excess_mwh: 7, queued_mwh: 2}, gives: {niv_kept_mwh: 5}}

  - id: imbalance.niv-tag-flagged
    clause: ISEM-A.4.1
    status: draft
    title: NIV tagging brings back a flagged action only to make up a shortfall, from the cheapest
    exception_to: imbalance.niv-tag
    when: on_priced_side and not unflagged
    define:
      niv_kept_mwh: min(abs(mwh), max(0, -excess_mwh - queued_mwh))
    says:
      niv_kept_mwh: >
        the {side} at {price} ({label}) is flagged, as
        {"a system constraint caused it" if so_flag == 0 else "its unit was at a limit"}; {queued_mwh} of flagged
        volume comes before it, so NIV tagging brings back {niv_kept_mwh} of its {abs(mwh)}
    examples:
      - {given: {niv_mwh: 49, mwh: 10, unflagged: false, excess_mwh: -22, queued_mwh: 20}, gives: {niv_kept_mwh: 2}}
      - {given: {niv_mwh: 49, mwh: 15, unflagged: false, excess_mwh: -22, queued_mwh: 30}, gives: {niv_kept_mwh: 0}}

  - id: imbalance.par-tag
    clause: ISEM-A.4.2
    status: draft
    title: PAR tagging takes nothing more from an action that is already out, or where the net imbalance is within QPAR
    for_each: acceptance
    define:
      par_kept_mwh: niv_kept_mwh
    says:
      par_kept_mwh: the net imbalance is within the QPAR of {qpar_mwh}, so PAR tagging takes nothing out
    examples:
      - {given: {niv_mwh: 20, niv_kept_mwh: 10}, set: {qpar_mwh: 20}, gives: {par_kept_mwh: 10}}
      - {given: {niv_mwh: 20, niv_kept_mwh: 10}, gives: {par_kept_mwh: missing}}

  - id: imbalance.par-tag-dearest
    clause: ISEM-A.4.2
    status: draft
    title: PAR tagging leaves only the dearest QPAR of a greater net imbalance
    exception_to: imbalance.par-tag
    when: niv_kept_mwh > 0 and abs(niv_mwh) > qpar_mwh
    define:
      par_kept_mwh: min(niv_kept_mwh, max(0, qpar_mwh - dearer_mwh))
    says:
      par_kept_mwh: >
        only the {"lowest" if mwh < 0 else "highest"}-priced {qpar_mwh} (QPAR) sets the price, and {dearer_mwh} ranks
        ahead of that {side} ({label}), so {par_kept_mwh} of it counts
    examples:
      - {given: {niv_mwh: 49, niv_kept_mwh: 10, dearer_mwh: 12}, set: {qpar_mwh: 20}, gives: {par_kept_mwh: 8}}
      - {given: {niv_mwh: -49, niv_kept_mwh: 5, dearer_mwh: 22}, set: {qpar_mwh: 20}, gives: {par_kept_mwh: 0}}

  - id: imbalance.weight
    clause: ISEM-A.5
    status: draft
    title: An action's weight in the price is the volume that both taggings leave
    for_each: acceptance
    define:
      weight_mwh: round(par_kept_mwh * niv_kept_mwh / abs(mwh), 12) if partial_niv_tag == "counted_twice" else par_kept_mwh
      weighted_eur: reference_price * weight_mwh
    meaning: {weight_mwh: Its weight in the price, weighted_eur: Its reference price times its weight}
    examples:
      - {given: {on_priced_side: true, par_kept_mwh: 2, reference_price: 30}, gives: {weight_mwh: 2, weighted_eur: 60}}
      - given: {on_priced_side: true, mwh: 10, niv_kept_mwh: 2, par_kept_mwh: 2}
        set: {partial_niv_tag: counted_twice}
        gives: {weight_mwh: 0.4}

  - id: imbalance.no-weight
    clause: ISEM-A.5
    status: draft
    title: An action that is not on the side of the net imbalance has no weight
    exception_to: imbalance.weight
    when: not on_priced_side
    define:
      weight_mwh: 0
    meaning: {weight_mwh: Its weight in the price}
    says:
      weight_mwh: the {side} of {abs(mwh)} at {price} ({label}) therefore does not count
    examples:
      - {given: {niv_mwh: 49, mwh: -10}, gives: {weight_mwh: 0}}
