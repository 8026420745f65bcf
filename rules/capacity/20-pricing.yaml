# The unconstrained auction, which sets the price.

stage: pricing

subjects:
  auction_price:
    about: the auction clearing price
    facts:
      last_offer_eur: {type: EUR/MW, about: the price of the last step scheduled}
      next_offer_eur: {type: EUR/MW, about: the price of the cheapest capacity left over, optional: true}
      demand_price_eur: {type: EUR/MW, about: the demand curve's price at the quantity scheduled}
      price_cap_eur: {type: EUR/MW, about: the auction price cap, table: auction}
    results:
      clearing_price_eur: {type: EUR/MW, about: the auction clearing price}

  published_price:
    about: the published auction clearing price
    stage: pricing
    includes: auction_price
    facts:
      published_price_eur: {type: EUR/MW, about: the published price, table: published_auction_price, if_missing: "`published_auction_price` has no row"}
      moved_eur: {type: EUR, about: what the difference does to a year's capacity payments}

parameters:
  - name: lot_mw
    title: The smallest quantity that can clear
    type: MW
    at_least: 0.000001
    values: [{value: 0.001, clause: ISEM-4.6.10, status: assumed}]

readings:
  - name: demand_curve
    clause: [ISEM-4.6.7, ISEM-4.6.10]
    question: The guide gives the demand curve no shape, and does not define net social welfare in words.
    default: straight_lines
    choices:
      straight_lines: >
        The curve joins its points by straight lines. It is level before the first, and capacity beyond the
        last is worth nothing. Welfare is the area under it, less one year of the offers at their own prices.
    why: Points joined by lines can describe a sloping curve, a stepped one or a fixed requirement.
  - name: price_between_offers
    clause: ISEM-4.6.10
    question: The demand curve may pass between two offers, or above the last of them.
    default: last_offer
    choices:
      last_offer: The last step scheduled still sets the price.
      demand_curve: The curve's own price at the quantity scheduled is the price.
    why: The guide names a price-setting offer, and makes no exception.
  - name: tied_offers
    clause: ISEM-4.6.10
    question: The guide's tie order can leave steps level, and does not say how an inflexible step's two welfares are combined.
    default: any_order
    choices:
      any_order: >
        An inflexible step scores the better of taking it whole and leaving it. Steps that are level on
        all three tests may go in any order; a re-run takes them by name.
    why: No order is given for them, so none can be a breach.

rules:
  - id: capacity.unconstrained
    clause: [ISEM-4.6.10, ISEM-4.6.6, ISEM-4.6.7]
    status: draft
    title: Steps are scheduled from the cheapest up to the demand curve, as if all were flexible and no area had a need
    computed_by: engine/markets/capacity/schedule.py:schedules
    method: >
      Where steps tie at the margin, clean units go first, then the step that adds most welfare, then the
      shortest duration. Those left are ranked again after each one is taken.
    readings: [demand_curve, tied_offers]
    tests:
      - tests/engine/markets/capacity/test_clear.py::test_ties_go_to_clean_then_welfare_then_duration
      - tests/engine/markets/capacity/test_clear.py::test_both_auctions_agree_with_brute_force

  - id: capacity.clearing-price
    clause: ISEM-4.6.10
    status: draft
    title: The last step scheduled sets the price, up to the auction price cap
    for_each: auction_price
    define:
      crossing_eur: round(min(demand_price_eur, next_offer_eur) if given(next_offer_eur) else demand_price_eur, 2)
      clearing_price_eur: >
        min(price_cap_eur, last_offer_eur if price_between_offers == "last_offer" else max(last_offer_eur, crossing_eur))
    meaning: {crossing_eur: Where the demand curve meets the offers}
    examples:
      - {given: {last_offer_eur: 40, price_cap_eur: 120}, gives: {clearing_price_eur: 40}}
      - {given: {last_offer_eur: 130, price_cap_eur: 120}, gives: {clearing_price_eur: 120}}
      - given: {last_offer_eur: 40, next_offer_eur: 60, demand_price_eur: 55, price_cap_eur: 120}
        set: {price_between_offers: demand_curve}
        gives: {clearing_price_eur: 55}

  - id: capacity.published-price
    clause: [ISEM-4.6.10, ISEM-4.6.11]
    status: draft
    title: The published price is that of the unconstrained auction
    for_each: published_price
    require: round(published_price_eur, 2) == round(clearing_price_eur, 2)
    otherwise: the auction clearing price is published as {published_price_eur}, and the unconstrained auction gives {clearing_price_eur}
    published: published_price_eur
    expected: clearing_price_eur
    impact: moved_eur
    examples:
      - {given: {published_price_eur: 40, clearing_price_eur: 40}, holds: true}
      - {given: {published_price_eur: 40.01, clearing_price_eur: 40}, holds: false}
