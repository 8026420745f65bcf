# What the operators ask for, and what happens when too little is offered.

stage: requirements

subjects:
  auction_setup:
    about: an auction with its published requirements
    stage: requirements
    includes: auction
    facts:
      has_total: {type: flag, about: whether an all-island requirement for any quality is given}
      bids: {type: count, about: the bids that the case holds for this auction}
      suspended: {type: flag, about: whether the auction was suspended, table: suspensions}
      published_results: {type: count, about: "the awards, volumes and prices published for it"}

  requirement_scope:
    about: the categories that a requirement speaks of
    facts:
      area: {type: area, about: the requirement's zone or the whole island, table: requirements}
      required_response: {type: required_response, about: the response required, table: requirements}
      slowest_category:
        type: count
        about: the slowest FFR sub-category that counts
        optional: true
        table: requirements

  cover:
    about: one category of provider, set against one requirement
    includes: requirement_scope
    facts:
      zone: {type: zone, about: the provider's zone}
      response: {type: response, about: the provider's response, optional: true}
      ffr_category: {type: count, about: the provider's FFR sub-category, optional: true}
    results:
      covered: {type: flag, about: whether the category counts toward the requirement}
      shares_scarcity: {type: flag, about: whether the category is paid the scarcity price when it is scarce}

  requirement:
    about: one published minimum volume
    stage: requirements
    includes: [auction, requirement_scope]
    facts:
      requirement: {type: text, about: the requirement's name}
      required_mw: {type: MW, about: the published volume, table: requirements}
      threshold_mw:
        type: MW
        about: the volume insufficiency threshold
        table: requirements
        if_missing: "`requirements` gives no threshold for a requirement that is short"

  supply:
    about: a requirement with the volume offered toward it
    includes: requirement
    facts:
      offered_mw: {type: MW, about: all that the standing bids offer toward it}
      scarce_island_mw: {type: MW, about: the largest all-island shortfall among the scarce requirements inside it}
      scarce_ie_mw: {type: MW, about: the largest such shortfall in Ireland}
      scarce_ni_mw: {type: MW, about: the largest such shortfall in Northern Ireland}
    results:
      shortfall_mw: {type: MW, about: the volume that nobody offered}
      scarce: {type: flag, about: whether the scarcity price applies}
      to_clear_mw: {type: MW, about: the volume that the auction must buy}

parameters:
  - name: implicit_bundle_mw
    title: Volume required of an implicit bundle
    type: MW
    at_least: 0
    values:
      - {value: 0, clause: PS-9.4, status: proposed}

readings:
  - name: cumulative_requirements
    clause: [PS-14.3.2, SSC-6.4.3]
    question: The requirements overlap, and the Code does not say whether one MW may meet several.
    default: cumulative
    choices:
      cumulative: A MW counts toward every requirement that covers its category, and faster FFR counts for slower.
    why: The paper's FFR example adds the sub-categories up in this way.
  - name: scarcity_trigger
    clause: [PS-4.4.3.1, PS-7.2.2, PS-7.2.3, SSC-6.3.1]
    question: The sources give three different tests for when a shortfall is scarcity.
    default: exceeds_threshold
    choices:
      exceeds_threshold: The shortfall is greater than the threshold (PS 4.4.3.1 and 7.2.2).
      reaches_threshold: The shortfall is equal to the threshold or greater (PS 7.2.3).
      any_shortfall: There is no threshold (SSC 6.3.1).
    why: It is the test in the proposal itself and in its worked example.
  - name: scarcity_scope
    clause: [PS-7.2.2, PS-14.3.3]
    question: When dynamic response is short, one example pays the scarcity price to dynamic orders, another to all.
    default: covered_categories
    choices:
      covered_categories: It goes to the categories that count toward the scarce requirement (PS 7.2.2).
      both_responses: It goes to static providers too, in the same zone and sub-categories (PS 14.3.3).
    why: The proposal's own example says that all other volumes keep the clearing price.
  - name: shortfall_deduction
    clause: [PS-14.3.1, SSC-6.8.3.1]
    question: The sources show one scarce requirement inside a wider one, and give no rule for several.
    default: least_volume_that_cures
    choices:
      least_volume_that_cures: >
        A wider requirement falls by the least volume that would cure every scarce requirement inside
        it. A shortfall within its threshold takes nothing off.
    why: That volume will be bought in secondary trading; Table C-1 clears 700 MW of static, not 750.

rules:
  - id: requirement.all-island-total
    clause: [SSC-6.3, SSC-6.4.3]
    status: draft
    title: Each auction has an all-island requirement
    for_each: auction_setup
    when: not suspended
    require: has_total
    severity: unchecked
    otherwise: "`requirements` has no all-island total for this auction, so its least cost and prices cannot be checked"
    examples:
      - {given: {suspended: false, has_total: true}, holds: true}
      - {given: {suspended: false, has_total: false}, holds: false}

  - id: requirement.has-bids
    clause: SSC-6.3.1
    status: assumed
    title: An auction with no bids at all is pointed out, as the case may be incomplete
    for_each: auction_setup
    when: not suspended
    require: bids > 0
    severity: note
    otherwise: "`bids` has no row for this auction, so the whole of each requirement is short"
    examples:
      - {given: {suspended: false, bids: 1}, holds: true}
      - {given: {suspended: false, bids: 0}, holds: false}

  - id: requirement.no-bundles
    clause: [PS-9.4, PS-9.5]
    status: proposed
    title: No bundle of services is bought at go-live, so each auction clears on its own
    for_each: auction_setup
    require: implicit_bundle_mw == 0
    severity: unchecked
    otherwise: an implicit bundle of {implicit_bundle_mw} ties auctions together, and the sources give no way to clear it
    examples:
      - {given: {}, holds: true}
      - {given: {}, set: {implicit_bundle_mw: 50}, holds: false}

  - id: requirement.no-dynamic-rr
    clause: [PS-10.2.1, SSC-6.1]
    status: decided
    title: Replacement reserve has no minimum of dynamic response
    for_each: requirement
    when: service == "RR"
    require: required_response == "any" or required_mw == 0
    otherwise: "{required_mw} of dynamic response is required of RR, which has no kinds of response"
    published: required_mw
    examples:
      - {given: {service: RR, required_response: any, required_mw: 100}, holds: true}
      - {given: {service: RR, required_response: dynamic, required_mw: 100}, holds: false}
      - {given: {service: POR, required_response: dynamic, required_mw: 100}, holds: true}

  - id: requirement.covers
    clause: [SSC-6.8.3.1, SSC-6.2, PS-14.3.2]
    status: draft
    title: Volume counts toward a requirement when it is in its zone and of its quality or better
    for_each: cover
    define:
      in_area: area == "ALL" or area == zone
      fast_enough: not given(slowest_category) or (given(ffr_category) and ffr_category <= slowest_category)
      covered: in_area and fast_enough and (required_response == "any" or (given(response) and response == "dynamic"))
    readings: cumulative_requirements
    examples:
      - {given: {area: ALL, required_response: any, zone: NI, response: static}, gives: {covered: true}}
      - {given: {area: IE, required_response: any, zone: NI, response: dynamic}, gives: {covered: false}}
      - {given: {area: NI, required_response: dynamic, zone: NI, response: static}, gives: {covered: false}}
      - given: {area: ALL, required_response: any, slowest_category: 2, zone: IE, response: static, ffr_category: 1}
        gives: {covered: true}
      - given: {area: ALL, required_response: any, slowest_category: 2, zone: IE, response: static, ffr_category: 3}
        gives: {covered: false}

  - id: insufficiency.shortfall
    clause: SSC-6.3.1
    status: draft
    title: The shortfall is the part of a requirement that the offers cannot fill
    for_each: supply
    define:
      shortfall_mw: max(required_mw - offered_mw, 0)
    examples:
      - {given: {required_mw: 300, offered_mw: 210}, gives: {shortfall_mw: 90}}
      - {given: {required_mw: 700, offered_mw: 1000}, gives: {shortfall_mw: 0}}

  - id: insufficiency.scarce
    clause: [PS-7.2.2, PS-4.4.3.1]
    status: proposed
    title: A requirement is scarce when its shortfall exceeds its threshold
    for_each: supply
    define:
      scarce: shortfall_mw > 0 and shortfall_mw > threshold_mw
    examples:
      - {given: {shortfall_mw: 90, threshold_mw: 75}, gives: {scarce: true}}
      - {given: {shortfall_mw: 75, threshold_mw: 75}, gives: {scarce: false}}
      - {given: {shortfall_mw: 0}, gives: {scarce: false}}
      - {given: {shortfall_mw: 1}, gives: {scarce: missing}}

  - id: insufficiency.scarce-at-threshold
    clause: PS-7.2.3
    status: proposed
    title: On another reading, a shortfall equal to the threshold is scarcity too
    exception_to: insufficiency.scarce
    when: scarcity_trigger == "reaches_threshold"
    define:
      scarce: shortfall_mw > 0 and shortfall_mw >= threshold_mw
    examples:
      - {given: {shortfall_mw: 75, threshold_mw: 75}, set: {scarcity_trigger: reaches_threshold}, gives: {scarce: true}}
      - {given: {shortfall_mw: 0, threshold_mw: 0}, set: {scarcity_trigger: reaches_threshold}, gives: {scarce: false}}

  - id: insufficiency.scarce-without-threshold
    clause: SSC-6.3.1
    status: draft
    title: On another reading, any shortfall is scarcity
    exception_to: insufficiency.scarce
    when: scarcity_trigger == "any_shortfall"
    define:
      scarce: shortfall_mw > 0
    examples:
      - {given: {shortfall_mw: 0.001, threshold_mw: 75}, set: {scarcity_trigger: any_shortfall}, gives: {scarce: true}}

  - id: insufficiency.volume-to-clear
    clause: [SSC-6.8.3.1, PS-14.3.1]
    status: draft
    title: The auction buys a requirement's volume, less what scarcity leaves to trading, and no more than is offered
    for_each: supply
    define:
      left_to_trading_mw: max(scarce_island_mw, scarce_ie_mw + scarce_ni_mw)
      to_clear_mw: max(min(required_mw - left_to_trading_mw, offered_mw), 0)
    meaning: {left_to_trading_mw: The least volume that would cure each scarce requirement inside this one}
    readings: shortfall_deduction
    examples:
      - given: {required_mw: 1050, offered_mw: 1300, scarce_island_mw: 50, scarce_ie_mw: 0, scarce_ni_mw: 0}
        gives: {to_clear_mw: 1000}
      - given: {required_mw: 350, offered_mw: 300, scarce_island_mw: 0, scarce_ie_mw: 0, scarce_ni_mw: 0}
        gives: {to_clear_mw: 300}
      - given: {required_mw: 1000, offered_mw: 2000, scarce_island_mw: 50, scarce_ie_mw: 40, scarce_ni_mw: 30}
        gives: {to_clear_mw: 930}

  - id: insufficiency.nested-requirements
    clause: PS-14.3.1
    status: proposed
    title: One requirement lies inside another that covers all of its categories and more
    computed_by: engine/markets/dassa/auction/requirements.py:assess_supply
    method: >
      Adds up the standing bids toward each requirement, and finds for each the largest shortfall of
      the scarce requirements inside it: on the island, in Ireland and in Northern Ireland.
    readings: shortfall_deduction
    tests: tests/engine/markets/dassa/auction/test_source_examples.py::test_table_c1_clears_700_mw_of_static

  - id: insufficiency.scarcity-scope
    clause: [PS-7.2.2, PS-14.3.2, PS-14.3.3]
    status: proposed
    title: Scarcity reaches every category that counts toward the scarce requirement
    for_each: cover
    define:
      shares_scarcity: covered if scarcity_scope == "covered_categories" else in_area and fast_enough
    examples:
      - {given: {area: NI, required_response: dynamic, zone: NI, response: static}, gives: {shares_scarcity: false}}
      - given: {area: NI, required_response: dynamic, zone: NI, response: static}
        set: {scarcity_scope: both_responses}
        gives: {shares_scarcity: true}
      - given: {area: NI, required_response: dynamic, zone: IE, response: dynamic}
        set: {scarcity_scope: both_responses}
        gives: {shares_scarcity: false}
