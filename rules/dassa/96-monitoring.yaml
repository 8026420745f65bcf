# Signs for the auction monitor. None is a breach, and no source sets their thresholds.

stage: monitoring

subjects:
  market_structure:
    about: who offers what in one auction
    stage: monitoring
    includes: auction
    facts:
      concentration: {type: number, about: the Herfindahl-Hirschman index of the parties' offered volumes}
      pivotal: {type: text, about: the parties without which some requirement could not be met, optional: true}
      cap_share: {type: number, about: the share of the offered volume that is priced at the cap}
      at_cap: {type: text, about: the units with a step at the cap, optional: true}

  party_supply:
    about: one party's offers toward one requirement
    facts:
      offered_mw: {type: MW, about: all that is offered toward it}
      party_mw: {type: MW, about: the party's part of that}
      to_clear_mw: {type: MW, about: the volume that the auction must buy}
    results:
      is_pivotal: {type: flag, about: whether the others could not meet it}

  priced_step:
    about: one step of a standing bid
    facts:
      service: {type: service, about: the reserve service}
      price_eur: {type: EUR/MW, about: its price in euro}
    results:
      is_at_cap: {type: flag, about: whether it is priced at the cap}

  lapse_record:
    about: one unit's lapses on one trading day
    stage: monitoring
    facts:
      unit: {type: text, about: the providing unit}
      periods: {type: count, about: the number of periods in which it had a lapse that was not exempt}
      lapsed_mw: {type: MW, about: the sum of those lapses}

  day_of_requirements:
    about: the requirements published for one trading day
    stage: monitoring
    facts:
      without_minimums: {type: count, about: the number of auctions that lack a minimum for a zone or for a quality}

parameters:
  - name: concentration_limit
    title: Concentration index above which an auction is noted
    type: number
    values: [{value: 2000, clause: PS-4.2.5.2, status: assumed}]
  - name: repeated_lapses
    title: Periods with a lapse, in one day, from which a unit is noted
    type: count
    values: [{value: 3, clause: PS-8.6.1.1, status: assumed}]

rules:
  - id: monitor.concentration
    clause: [PS-4.2.5.2, PS-4.2.4.2]
    status: assumed
    title: An auction whose offers come from few parties is noted
    for_each: market_structure
    require: concentration <= concentration_limit
    severity: note
    otherwise: "the offers are concentrated: their index is {concentration}, above {concentration_limit}"
    examples:
      - {given: {concentration: 2000}, holds: true}
      - {given: {concentration: 2001}, holds: false}

  - id: monitor.pivotal-party
    clause: PS-4.2.4.2
    status: assumed
    title: A party is pivotal if the others together could not meet a requirement
    for_each: party_supply
    define:
      is_pivotal: party_mw > 0 and offered_mw - party_mw < to_clear_mw
    examples:
      - {given: {offered_mw: 100, party_mw: 30, to_clear_mw: 70}, gives: {is_pivotal: false}}
      - {given: {offered_mw: 100, party_mw: 31, to_clear_mw: 70}, gives: {is_pivotal: true}}

  - id: monitor.pivotal
    clause: PS-4.2.4.2
    status: assumed
    title: An auction with a pivotal party is noted
    for_each: market_structure
    require: not given(pivotal)
    severity: note
    otherwise: "a requirement could not be met without {pivotal}"
    examples:
      - {given: {}, holds: true}
      - {given: {pivotal: A}, holds: false}

  - id: monitor.step-at-cap
    clause: PS-4.2.4.2
    status: assumed
    title: A step is at the cap if it could be priced no higher
    for_each: priced_step
    define:
      is_at_cap: price_eur >= bid_cap[service] * period_hours
    examples:
      - {given: {service: POR, price_eur: 47}, gives: {is_at_cap: true}}
      - {given: {service: POR, price_eur: 46.99}, gives: {is_at_cap: false}}

  - id: monitor.bids-at-cap
    clause: PS-4.2.4.2
    status: assumed
    title: An auction with bids at the cap is noted
    for_each: market_structure
    require: not given(at_cap)
    severity: note
    otherwise: "{at_cap} bid at the cap, for {round(100 * cap_share, 1)}% of the volume offered"
    examples:
      - {given: {}, holds: true}
      - {given: {at_cap: A}, holds: false}

  - id: monitor.repeated-lapsing
    clause: PS-8.6.1.1
    status: assumed
    title: A unit that lapses again and again in one day is noted
    for_each: lapse_record
    require: periods < repeated_lapses
    severity: note
    otherwise: "{unit} lapsed in {periods} periods of the day, {lapsed_mw} in all, with no exemption"
    examples:
      - {given: {periods: 2}, holds: true}
      - {given: {periods: 3}, holds: false}

  - id: monitor.minimums-given
    clause: SSC-6.4.3
    status: draft
    title: Each product has minimums for each zone, for dynamic response and for the faster FFR sub-categories
    for_each: day_of_requirements
    require: without_minimums == 0
    severity: note
    otherwise: "{without_minimums} auction(s) have no row for a zonal or quality minimum, which is taken to be zero"
    examples:
      - {given: {without_minimums: 0}, holds: true}
      - {given: {without_minimums: 1}, holds: false}
