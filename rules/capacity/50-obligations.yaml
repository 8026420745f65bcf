# The energy against which a unit's performance is measured.

stage: obligations

subjects:
  obligation:
    about: one unit's obligation in one period
    facts:
      unit: {type: text, about: the capacity market unit}
      technology: {type: technology, about: the kind of unit, table: units, if_missing: the unit is not in `units`}
      held_mw: {type: MW, about: the capacity that it holds}
      requirement_mw: {type: MW, about: the market's capacity requirement, table: auction, if_missing: "`auction` gives no `requirement_mw`"}
      demand_mwh: {type: MWh, about: the market's demand in the period, table: periods, if_missing: "`periods` gives no demand for this period"}
    results:
      obligation_mwh: {type: MWh, about: the obligation}

  published_obligation:
    about: one unit's published obligation in one period
    stage: obligations
    includes: obligation
    facts:
      obligated_mwh: {type: MWh, about: "the published obligation, or zero if there is no row", table: published_obligations}
      moved_eur: {type: EUR, about: what the difference does to the period's charges}

parameters:
  - name: obligation_tolerance
    title: How far a published obligation may be from the true one, for rounding
    type: MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.0005, clause: ISEM-4.6.13, status: assumed}]

readings:
  - name: load_following
    clause: [ISEM-4.6.13, ISEM-4.6.1]
    question: Only a generator's obligation is said to follow demand, though the overview lowers the requirement for all.
    default: generators
    choices:
      generators: An interconnector or a demand-side unit owes its whole capacity in every period.
      all_units: Every obligation follows demand.
    why: The worked example for an interconnector makes no adjustment.
  - name: demand_above_requirement
    clause: [ISEM-4.6.13, ISEM-4.6.1]
    question: The guide does not say whether an obligation grows when demand passes the requirement.
    default: capped
    choices:
      capped: A unit never owes more than it holds.
      uncapped: The obligation grows with demand.
    why: The guide speaks only of reducing the requirement.

rules:
  - id: capacity.obligation
    clause: [ISEM-4.6.13, ISEM-4.6.1]
    status: draft
    title: The obligation is the capacity held, scaled for a generator by demand over the requirement
    for_each: obligation
    define:
      demand_share: demand_mwh / (requirement_mw * period_hours)
      load_factor: >
        1 if technology != "generator" and load_following == "generators"
        else (min(demand_share, 1) if demand_above_requirement == "capped" else demand_share)
      obligation_mwh: 0 if held_mw <= 0 else round(held_mw * period_hours * load_factor, 6)
    meaning: {demand_share: Demand as a share of the requirement, load_factor: The share of its capacity that the unit owes}
    says: {obligation_mwh: "The unit holds {held_mw} and owes {round(100 * load_factor, 2)}% of that in this period, which is {round(obligation_mwh, 3)}."}
    examples:
      - {given: {technology: generator, held_mw: 180, demand_mwh: 400, requirement_mw: 1200}, gives: {obligation_mwh: 60}}
      - {given: {technology: generator, held_mw: 180, demand_mwh: 800, requirement_mw: 1200}, gives: {obligation_mwh: 90}}
      - given: {technology: generator, held_mw: 180, demand_mwh: 800, requirement_mw: 1200}
        set: {demand_above_requirement: uncapped}
        gives: {obligation_mwh: 120}
      - {given: {technology: interconnector, held_mw: 480}, gives: {obligation_mwh: 240}}
      - {given: {technology: dsu, held_mw: 180, demand_mwh: 400, requirement_mw: 1200}, set: {load_following: all_units}, gives: {obligation_mwh: 60}}

  - id: capacity.published-obligation
    clause: ISEM-4.6.13
    status: draft
    title: The published obligation is the one that the holding and demand give
    for_each: published_obligation
    require: abs(obligated_mwh - obligation_mwh) <= obligation_tolerance
    otherwise: the obligation of {unit} is published as {obligated_mwh}, and its holding of {held_mw} gives {round(obligation_mwh, 3)}
    published: obligated_mwh
    expected: round(obligation_mwh, 3)
    impact: moved_eur
    examples:
      - {given: {obligated_mwh: 60, obligation_mwh: 60.0005}, holds: true}
      - {given: {obligated_mwh: 60, obligation_mwh: 60.001}, holds: false}
