# What a provider pays back when energy is dearer than the strike price.

stage: charges

subjects:
  exposure:
    about: one unit's exposure in one period
    facts:
      unit: {type: text, about: the capacity market unit}
      technology: {type: technology, about: the kind of unit, table: units, if_missing: the unit is not in `units`}
      obligation_mwh: {type: MWh, about: its obligation}
      strike_eur_mwh: {type: EUR/MWh, about: the month's strike price, table: strike_prices, if_missing: "`strike_prices` has none for this month"}
      imbalance_eur_mwh: {type: EUR/MWh, about: the imbalance settlement price, table: periods, if_missing: "`periods` gives no imbalance price for this period"}

  energy_trade:
    about: one trade or balancing action
    includes: exposure
    facts:
      venue: {type: venue, about: the market in which it was made, table: energy_trades}
      mwh: {type: MWh, about: the energy sold, table: energy_trades}
      price_eur_mwh: {type: EUR/MWh, about: its price, table: energy_trades, if_missing: "`energy_trades` gives no price for a trade"}
      position_mwh: {type: MWh, about: the unit's position before it}
      peak_mwh: {type: MWh, about: the unit's highest position before it}
    results:
      trade_charge_eur: {type: EUR, about: the difference charge on it}

  delivered:
    about: the charge on one unit's delivered capacity in one period
    includes: exposure
    facts:
      trade_charges_eur: {type: EUR, about: the charges on its trades}
    results:
      due_eur: {type: EUR, about: the charge}

  undelivered:
    about: the charge on one unit's undelivered capacity in one period
    includes: exposure
    facts:
      peak_mwh: {type: MWh, about: its highest energy position, at_least: 0}
      services_mwh: {type: MWh, about: system services that count as delivered, optional: true, table: performance}
      available_mwh: {type: MWh, about: the interconnector's availability, table: performance, at_least: 0, if_missing: "`performance` gives no `available_mwh` for it"}
      shortfall_mwh: {type: MWh, about: energy that it was instructed to deliver and did not, table: performance, at_least: 0, if_missing: "`performance` gives no `shortfall_mwh` for it"}
      week_limit_eur: {type: EUR, about: its stop-loss limit for a billing week, table: stop_loss, at_least: 0, if_missing: "`stop_loss` has no row for it"}
      year_limit_eur: {type: EUR, about: its stop-loss limit for the year, table: stop_loss, at_least: 0, if_missing: "`stop_loss` has no row for it"}
      week_so_far_eur: {type: EUR, about: such charges earlier in the week, at_least: 0}
      year_so_far_eur: {type: EUR, about: such charges earlier in the year, at_least: 0}
    results:
      undelivered_mwh: {type: MWh, about: the undelivered capacity}
      due_eur: {type: EUR, about: the charge}

  published_delivered:
    about: the published charge on one unit's delivered capacity in one period
    stage: charges
    includes: delivered
    facts:
      amount_eur: {type: EUR, about: "the published charge, or zero if there is no row", table: published_difference_charges}

  published_undelivered:
    about: the published charge on one unit's undelivered capacity in one period
    stage: charges
    includes: undelivered
    facts:
      amount_eur: {type: EUR, about: "the published charge, or zero if there is no row", table: published_difference_charges}

parameters:
  - name: billing_week_starts
    title: The first day of a billing week, from 1 for Monday to 7 for Sunday
    type: count
    above: 0
    values: [{value: 7, clause: ISEM-4.6.15, status: assumed}]

readings:
  - name: charged_delivery
    clause: [ISEM-4.6.15, ISEM-4.6.13, ISEM-4.6.1]
    question: The charge is on delivered capacity, which the guide defines as the highest position, with no word of stopping at the obligation.
    default: up_to_obligation
    choices:
      up_to_obligation: Trades count in the order made, until the position reaches the obligation.
      all_delivered: A unit with any obligation pays on its whole highest position.
    why: In 4.6.1 a lower requirement lowers the charges. With no stop, a unit that held 1 MW would pay on all its output.
  - name: dsu_failure
    clause: ISEM-4.6.13
    question: A demand-side unit that fails an instruction pays on undelivered energy, which could mean two things.
    default: instructed_energy
    choices:
      instructed_energy: It pays on what it was instructed to deliver and did not, up to its obligation.
      whole_obligation: It loses its exemption, and pays on its obligation less what it did deliver.
    why: The guide ties the liability to the energy instructed.
  - name: periods_left_out
    clause: ISEM-4.6.15
    question: A stop-loss limit depends on every earlier period, and a case may skip some.
    default: unknown
    choices:
      unknown: After a gap in `periods`, what has been charged so far is not known.
      uncharged: The periods left out had no charge for undelivered capacity.
    why: A charge in a missing period could have used up the limit.

rules:
  - id: capacity.trade-charge
    clause: [ISEM-4.6.14, ISEM-4.6.15, ISEM-4.6.1]
    status: draft
    title: A trade that lifts the unit's highest position is charged what its reference price exceeds the strike price by
    for_each: energy_trade
    define:
      reached_mwh: min(position_mwh + mwh, obligation_mwh) if charged_delivery == "up_to_obligation" else position_mwh + mwh
      added_mwh: max(0, reached_mwh - peak_mwh)
      reference_eur_mwh: max(price_eur_mwh, imbalance_eur_mwh) if venue == "BM" else price_eur_mwh
      trade_charge_eur: 0 if added_mwh == 0 else added_mwh * max(0, reference_eur_mwh - strike_eur_mwh)
    meaning:
      reached_mwh: The position that counts after the trade
      added_mwh: What the trade adds to delivered capacity
      reference_eur_mwh: "The reference price is the trade's own or, in the BM, the imbalance price if higher"
    says:
      trade_charge_eur: >
        A sale in the {venue} adds {round(added_mwh, 3)} at a reference price of {reference_eur_mwh}, above the
        strike price of {strike_eur_mwh}: a charge of {round(trade_charge_eur, 2)}.
    examples:
      - given: {venue: DAM, mwh: 80, position_mwh: 0, peak_mwh: 0, obligation_mwh: 60, price_eur_mwh: 600, strike_eur_mwh: 500}
        gives: {trade_charge_eur: 6000}
      - given: {venue: DAM, mwh: 80, position_mwh: 0, peak_mwh: 0, price_eur_mwh: 600, strike_eur_mwh: 500}
        set: {charged_delivery: all_delivered}
        gives: {trade_charge_eur: 8000}
      - given: {venue: BM, mwh: 20, position_mwh: 30, peak_mwh: 40, obligation_mwh: 60, price_eur_mwh: 100, imbalance_eur_mwh: 900, strike_eur_mwh: 500}
        gives: {trade_charge_eur: 4000}
      - {given: {mwh: -10, position_mwh: 40, peak_mwh: 40, obligation_mwh: 60}, gives: {trade_charge_eur: 0}}

  - id: capacity.position
    clause: [ISEM-4.6.13, ISEM-4.6.14]
    status: draft
    title: A unit's trades are added up in the order made, and its highest position is what it delivered
    computed_by: engine/markets/capacity/charges.py:position
    method: >
      Keeps the running position and its peak. A unit with no row in a period made no trade, but if no
      unit has one the trades are missing.
    tests: tests/engine/markets/capacity/test_settlement.py::test_each_rise_in_the_position_is_charged_at_its_own_reference_price

  - id: capacity.delivered-charge
    clause: [ISEM-4.6.15, ISEM-4.6.1]
    status: draft
    title: Only a generator with an obligation is charged on delivered capacity
    for_each: delivered
    define:
      due_eur: trade_charges_eur if technology == "generator" and obligation_mwh > 0 else 0
    examples:
      - {given: {technology: generator, obligation_mwh: 60, trade_charges_eur: 6000}, gives: {due_eur: 6000}}
      - {given: {technology: interconnector}, gives: {due_eur: 0}}

  - id: capacity.undelivered
    clause: ISEM-4.6.13
    status: draft
    title: A generator's undelivered capacity is its obligation less its highest position and its system services
    for_each: undelivered
    define:
      undelivered_mwh: max(0, obligation_mwh - peak_mwh - (services_mwh if given(services_mwh) else 0))
    says: {undelivered_mwh: "Its highest position is {peak_mwh}, which leaves {round(undelivered_mwh, 3)} undelivered."}
    examples:
      - {given: {technology: generator, obligation_mwh: 60, peak_mwh: 45, services_mwh: 5}, gives: {undelivered_mwh: 10}}
      - {given: {technology: generator, obligation_mwh: 60, peak_mwh: 70}, gives: {undelivered_mwh: 0}}

  - id: capacity.undelivered-interconnector
    clause: ISEM-4.6.13
    status: draft
    title: An interconnector is measured by its availability, whatever flowed
    exception_to: capacity.undelivered
    when: technology == "interconnector"
    define:
      undelivered_mwh: max(0, obligation_mwh - available_mwh)
    says: {undelivered_mwh: "The interconnector had {available_mwh} available, which leaves {round(undelivered_mwh, 3)} undelivered."}
    examples:
      - {given: {technology: interconnector, obligation_mwh: 240, available_mwh: 220, peak_mwh: 150}, gives: {undelivered_mwh: 20}}

  - id: capacity.undelivered-dsu
    clause: ISEM-4.6.13
    status: draft
    title: A demand-side unit is exposed only if it fails an instruction
    exception_to: capacity.undelivered
    when: technology == "dsu"
    define:
      undelivered_mwh: >
        min(obligation_mwh, shortfall_mwh) if shortfall_mwh == 0 or dsu_failure == "instructed_energy"
        else max(0, obligation_mwh - max(0, peak_mwh - shortfall_mwh))
    says: {undelivered_mwh: "The unit fell {shortfall_mwh} short of its instructions, so {round(undelivered_mwh, 3)} is undelivered."}
    examples:
      - {given: {technology: dsu, obligation_mwh: 20, shortfall_mwh: 0}, gives: {undelivered_mwh: 0}}
      - {given: {technology: dsu, obligation_mwh: 20, shortfall_mwh: 4}, gives: {undelivered_mwh: 4}}
      - {given: {technology: dsu, obligation_mwh: 20, shortfall_mwh: 4, peak_mwh: 10}, set: {dsu_failure: whole_obligation}, gives: {undelivered_mwh: 14}}

  - id: capacity.undelivered-charge
    clause: [ISEM-4.6.15, ISEM-4.6.14, ISEM-4.6.1]
    status: draft
    title: Undelivered capacity is charged what the imbalance price exceeds the strike price by, within both stop-loss limits
    for_each: undelivered
    define:
      full_charge_eur: >
        0 if obligation_mwh == 0 or imbalance_eur_mwh <= strike_eur_mwh or undelivered_mwh == 0
        else undelivered_mwh * (imbalance_eur_mwh - strike_eur_mwh)
      room_eur: max(0, min(week_limit_eur - week_so_far_eur, year_limit_eur - year_so_far_eur))
      due_eur: 0 if full_charge_eur == 0 else min(full_charge_eur, room_eur)
    meaning: {full_charge_eur: The charge before the stop-loss limits, room_eur: What is left under the tighter limit}
    says:
      full_charge_eur: >
        The imbalance price of {imbalance_eur_mwh} is above the strike price of {strike_eur_mwh}, so the full
        charge is {round(full_charge_eur, 2)}.
    examples:
      - given: {obligation_mwh: 60, undelivered_mwh: 10, imbalance_eur_mwh: 900, strike_eur_mwh: 500, room_eur: 9000}
        gives: {due_eur: 4000}
      - given: {full_charge_eur: 4000, week_limit_eur: 5000, week_so_far_eur: 2000, year_limit_eur: 9000, year_so_far_eur: 2000}
        gives: {due_eur: 3000}
      - given: {full_charge_eur: 4000, week_limit_eur: 5000, week_so_far_eur: 0, year_limit_eur: 9000, year_so_far_eur: 8000}
        gives: {due_eur: 1000}
      - {given: {imbalance_eur_mwh: 500, strike_eur_mwh: 500}, gives: {due_eur: 0}}
      - {given: {full_charge_eur: 4000}, gives: {due_eur: missing}}

  - id: capacity.stop-loss
    clause: ISEM-4.6.15
    status: draft
    title: A unit's charges for undelivered capacity are added up over the billing week and over the year
    computed_by: engine/markets/capacity/charges.py:Losses
    method: >
      Starts from the sums in `stop_loss`, and takes the periods in order. The sums stay with the unit
      when it trades capacity away.
    readings: periods_left_out
    tests: tests/engine/markets/capacity/test_settlement.py::test_the_weekly_limit_starts_again_and_the_annual_one_does_not

  - id: capacity.published-delivered-charge
    clause: ISEM-4.6.15
    status: draft
    title: The published charge on delivered capacity is the one due
    for_each: published_delivered
    require: abs(amount_eur - due_eur) <= money_tolerance
    otherwise: the unit {unit} is charged {amount_eur} on delivered capacity, and owes {round(due_eur, 2)}
    published: amount_eur
    expected: round(due_eur, 2)
    impact: abs(amount_eur - round(due_eur, 2))
    examples:
      - {given: {amount_eur: 9.995, due_eur: 10}, holds: true}
      - {given: {amount_eur: 9.99, due_eur: 10}, holds: false}

  - id: capacity.published-undelivered-charge
    clause: ISEM-4.6.15
    status: draft
    title: The published charge on undelivered capacity is the one due
    for_each: published_undelivered
    require: abs(amount_eur - due_eur) <= money_tolerance
    otherwise: >
      the unit {unit} is charged {amount_eur} on undelivered capacity, and owes
      {round(due_eur, 2)}{", as a stop-loss limit is reached" if due_eur < full_charge_eur else " in this period"}
    published: amount_eur
    expected: round(due_eur, 2)
    impact: abs(amount_eur - round(due_eur, 2))
    examples:
      - {given: {amount_eur: 9.995, due_eur: 10}, holds: true}
      - {given: {amount_eur: 10.01, due_eur: 10}, holds: false}
