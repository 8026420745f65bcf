# What a provider has available in a trading period, and what it is paid for it.

stage: settlement

subjects:
  position:
    about: one provider in one trading period
    facts:
      unit: {type: text, about: the provider}
      technology: {type: technology, about: its technology, table: providers, if_missing: "`providers` has no row for it"}
      max_mw: {type: MW, about: its full load, table: providers, at_least: 0}
      min_mw: {type: MW, about: its minimum generation, table: providers, at_least: 0}
      market_mw: {type: MW, about: its market position, table: positions, if_missing: "`positions` has no row for it in this period"}
      outage: {type: flag, about: whether it is out for maintenance or a fault, optional: true, table: positions}

  provision:
    about: one service of a provider in one trading period
    includes: position
    facts:
      service: {type: text, about: the service}
      basis: {type: basis, about: the kind of service, table: volume_requirements, if_missing: "`volume_requirements` gives no `basis` for the service"}
      capability: {type: number, about: its capability, table: capabilities, at_least: 0, if_missing: the case has no `capabilities`}

  service_position:
    about: one service of a provider, at one level of output
    includes: provision
    facts:
      start_hours: {type: h, about: the time that it needs to start, table: providers}
      horizon_hours: {type: h, about: the time within which it must ramp, table: volume_requirements}
      output_mw: {type: MW, about: the level of output}

  payment:
    about: one provider's payment for one service in one trading period
    includes: provision
    facts:
      scalar: {type: number, about: its product and performance scalars together, optional: true, table: capabilities, at_least: 0}
      dispatch_mw: {type: MW, about: its dispatch position, table: positions, if_missing: "`positions` has no row for it in this period"}
      at_market: {type: number, about: the volume realisable at its market position, at_least: 0}
      at_dispatch: {type: number, about: the volume realisable at its dispatch position, at_least: 0}
      contracted: {type: number, about: the quantity in its contract, at_least: 0, if_missing: its contract is not known for certain}
      price: {type: EUR/h, about: the clearing price, if_missing: the clearing price is not known}
    results:
      available: {type: number, about: the available volume}
      paid_volume: {type: number, about: the volume that is paid at the clearing price}
      due: {type: EUR, about: the payment}
      governed_by: {type: text, about: the clause that a wrong payment breaks}

  published_payment:
    about: one published payment
    stage: settlement
    includes: payment
    facts:
      amount: {type: EUR, about: "the published payment, or zero if there is no row", table: published_payments}

parameters:
  - name: one_mw
    title: One unit of a service that is measured in power
    type: MW
    above: 0
    values: [{value: 1, clause: DS3-5.1, status: proposed}]
  - name: money_tolerance
    title: How far a published payment may be from the exact one, for rounding
    type: EUR
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: DS3-2.3, status: assumed}]
  - name: loser_share
    title: The share of the clearing price paid to a provider with no contract, when the TSOs make it available
    type: number
    at_least: 0
    values: [{value: 0, clause: DS3-2.3, status: proposed}]

readings:
  - name: higher_position
    clause: DS3-2.1
    question: Availability follows the higher of the market and dispatch positions, which may mean output or volume of the service.
    default: higher_volume
    choices:
      higher_volume: The greater of the volumes realisable at the two positions.
      higher_output: The volume realisable at whichever position has the greater output.
    why: The report adopts it, and builds Tables 2 to 4 on it.
  - name: beyond_contract
    clause: DS3-2.3
    question: A winner may be available for more than its contract.
    default: unpaid
    choices:
      unpaid: It is paid up to its contracted quantity.
      paid: It is paid for all that is available.
    why: Section 5.3 assumes that bidding a smaller quantity earns less.
  - name: loser_volume
    clause: DS3-2.3
    question: A loser that the TSOs move may be paid for all that is then available, or only for the increase.
    default: increase
    choices:
      increase: Only the volume that the TSOs' action added.
      whole: All that is realisable at its dispatch position.
    why: It keeps a loser's terms below a winner's, as the report asks.

rules:
  - id: ds3.realisable
    clause: [DS3-2.1, DS3-8]
    status: proposed
    title: Inertia and reactive power can be provided in full whenever the provider is on
    for_each: service_position
    define:
      realisable: capability if output_mw > 0 or (technology == "interconnector" and basis == "reactive") else 0
    examples:
      - {given: {basis: inertia, technology: conventional, capability: 900, output_mw: 40}, gives: {realisable: 900}}
      - {given: {basis: inertia, technology: conventional, capability: 900, output_mw: 0}, gives: {realisable: 0}}
      - {given: {basis: reactive, technology: interconnector, capability: 90, output_mw: -50}, gives: {realisable: 90}}

  - id: ds3.realisable-reserve
    clause: [DS3-2.1, DS3-8]
    status: proposed
    title: Reserve is the headroom, up to the capability, and a conventional unit that is off has none
    exception_to: ds3.realisable
    when: basis == "reserve" or (basis == "ramping" and technology == "interconnector")
    define:
      realisable: >
        max(0, min((max_mw - output_mw) / one_mw, capability)) if output_mw > 0 or technology == "interconnector"
        else capability if technology == "storage" else 0
    examples:
      - {given: {basis: reserve, technology: conventional, capability: 20, max_mw: 100, output_mw: 90}, gives: {realisable: 10}}
      - {given: {basis: reserve, technology: conventional, capability: 20, output_mw: 0}, gives: {realisable: 0}}
      - {given: {basis: reserve, technology: storage, capability: 20, output_mw: 0}, gives: {realisable: 20}}
      - {given: {basis: ramping, technology: interconnector, capability: 50, max_mw: 500, output_mw: 500}, gives: {realisable: 0}}

  - id: ds3.realisable-ramping
    clause: DS3-2.1
    status: proposed
    title: Ramping can be provided by a unit that is on, or that can start in less than the service's time
    exception_to: ds3.realisable
    when: basis == "ramping" and technology != "interconnector"
    define:
      realisable: capability if output_mw > 0 or start_hours < horizon_hours else 0
    examples:
      - {given: {basis: ramping, technology: conventional, capability: 60, output_mw: 0, start_hours: 7, horizon_hours: 8}, gives: {realisable: 60}}
      - {given: {basis: ramping, technology: conventional, capability: 60, output_mw: 0, start_hours: 8, horizon_hours: 8}, gives: {realisable: 0}}

  - id: ds3.realisable-recovery
    clause: [DS3-2.1, DS3-8]
    status: proposed
    title: Recovery after a fault is the output that there is to recover
    exception_to: ds3.realisable
    when: basis == "recovery"
    define:
      realisable: max(0, min(output_mw / one_mw, capability))
    examples:
      - {given: {basis: recovery, capability: 100, output_mw: 70}, gives: {realisable: 70}}
      - {given: {basis: recovery, capability: 100, output_mw: -70}, gives: {realisable: 0}}

  - id: ds3.available
    clause: DS3-2.1
    status: proposed
    title: The available volume is the higher of those at the market and dispatch positions
    for_each: payment
    define:
      available: >
        0 if given(outage) and outage else max(at_market, at_dispatch) if higher_position == "higher_volume"
        else at_market if market_mw >= dispatch_mw else at_dispatch
    meaning: {available: The available volume}
    says:
      available: >
        {unit} could provide {at_market} of {service} at its market position of {market_mw}, and {at_dispatch}
        at its dispatch position of {dispatch_mw}
    examples:
      - {given: {at_market: 20, at_dispatch: 10}, gives: {available: 20}}
      - {given: {at_market: 20, at_dispatch: 10, outage: true}, gives: {available: 0}}
      - {given: {at_market: 20, at_dispatch: 10, market_mw: 80, dispatch_mw: 90}, set: {higher_position: higher_output}, gives: {available: 10}}

  - id: ds3.paid-volume
    clause: DS3-2.3
    status: proposed
    title: A contract is paid whenever its volume is available
    for_each: payment
    define:
      paid_volume: min(available, contracted) if beyond_contract == "unpaid" else available
    meaning: {paid_volume: The volume paid for}
    says: {paid_volume: "its contract is for {contracted}, and it is paid for {paid_volume} at {round(price, 6)} each"}
    examples:
      - {given: {available: 50, contracted: 40}, gives: {paid_volume: 40}}
      - {given: {available: 50, contracted: 40}, set: {beyond_contract: paid}, gives: {paid_volume: 50}}

  - id: ds3.loser-volume
    clause: DS3-2.3
    status: proposed
    title: With no contract, a provider is paid only a share, and only where the TSOs' action made it available
    exception_to: ds3.paid-volume
    when: contracted == 0
    define:
      paid_volume: >
        0 if loser_share == 0 or available <= at_market
        else loser_share * (available - at_market if loser_volume == "increase" else available)
    meaning: {paid_volume: The volume paid for}
    says: {paid_volume: "{unit} has no contract for {service}"}
    examples:
      - {given: {contracted: 0, at_market: 10, at_dispatch: 20}, gives: {paid_volume: 0}}
      - {given: {contracted: 0, at_market: 10, at_dispatch: 20}, set: {loser_share: 1}, gives: {paid_volume: 10}}
      - {given: {contracted: 0, at_market: 10, at_dispatch: 20}, set: {loser_share: 1, loser_volume: whole}, gives: {paid_volume: 20}}
      - {given: {contracted: 0, at_market: 20, at_dispatch: 20}, set: {loser_share: 1, loser_volume: whole}, gives: {paid_volume: 0}}

  - id: ds3.weight
    clause: [DS3-5.1, DS3-2.3]
    status: proposed
    title: The price is multiplied by any scalars, and for inertia by kinetic energy over minimum generation
    for_each: payment
    define:
      weight: (scalar if given(scalar) else 1) * (capability * one_mw / min_mw if basis == "inertia" else 1)
    examples:
      - {given: {basis: reserve, scalar: 1.1}, gives: {weight: 1.1}}
      - {given: {basis: inertia, capability: 900, min_mw: 45}, gives: {weight: 20}}

  - id: ds3.payment
    clause: [DS3-2.3, DS3-8]
    status: proposed
    title: The payment for the period
    for_each: payment
    define:
      due: 0 if paid_volume == 0 else round(paid_volume * weight * price * period_hours, 9)
    examples:
      - {given: {paid_volume: 20, weight: 1, price: 3}, gives: {due: 30}}
      - {given: {paid_volume: 0}, gives: {due: 0}}

  - id: ds3.payment-clause
    clause: [DS3-2.3, DS3-2.1, DS3-5.1, DS3-8]
    status: assumed
    title: A wrong payment is cited under the clause that decides what is due
    for_each: payment
    define:
      governed_by: >
        "DS3-8" if technology == "interconnector" else "DS3-2.3" if contracted == 0
        else "DS3-2.1" if available < contracted else "DS3-5.1" if weight != 1 else "DS3-2.3"
    examples:
      - {given: {technology: interconnector}, gives: {governed_by: DS3-8}}
      - {given: {technology: storage, contracted: 20, available: 0}, gives: {governed_by: DS3-2.1}}
      - {given: {technology: storage, contracted: 20, available: 20, weight: 1}, gives: {governed_by: DS3-2.3}}

  - id: ds3.payment-is-right
    clause: DS3-2.3
    status: proposed
    title: A published payment is the one that is due
    for_each: published_payment
    require: abs(amount - due) <= money_tolerance
    otherwise: "{unit} is paid {amount} for {service}, but {round(due, 2)} is due on a volume of {paid_volume}"
    published: amount
    expected: round(due, 2)
    impact: abs(amount - round(due, 2))
    examples:
      - {given: {amount: 30, due: 30}, holds: true}
      - {given: {amount: 7.12, due: 7.125}, holds: true}
      - {given: {amount: 30.01, due: 30}, holds: false}
