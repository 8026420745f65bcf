# The charge on suppliers that pays for system services.

stage: charges

lists:
  paid_by_the_unit: [compensation, penalty]

subjects:
  charge_year:
    about: the charge rate of one tariff year
    facts:
      forecast_cost_eur: {type: EUR, about: the year's forecast cost, table: charge_years}
      forecast_demand_mwh: {type: MWh, about: its forecast demand, table: charge_years}
      last_cost_eur: {type: EUR, about: "the cost of year Y-1, to date and forecast", table: charge_years}
      last_compensation_eur: {type: EUR, about: the compensation received in it, table: charge_years}
      last_revenue_eur: {type: EUR, about: "its revenue, to date and forecast", table: charge_years}
      earlier_cost_eur: {type: EUR, about: the actual cost of year Y-2, table: charge_years}
      earlier_compensation_eur: {type: EUR, about: the compensation received in it, table: charge_years}
      earlier_revenue_eur: {type: EUR, about: its actual revenue, table: charge_years}
      earlier_estimate_eur: {type: EUR, about: the estimated k-factor already applied for it, table: charge_years}
      forward_total:
        type: GBP/EUR
        about: the sum of the forward rates on the last business days of July
        if_missing: "`forward_rates` lacks one of the last business days of July"
    results:
      k_factor_eur: {type: EUR, about: the k-factor}
      rate_eur: {type: EUR/MWh, about: the charge rate}
      rate_gbp: {type: GBP/MWh, about: the charge rate in sterling}

  published_charge_rate:
    about: the rate published for one tariff year
    stage: charges
    includes: charge_year
    facts:
      matter: {type: text, about: the tariff year}
      published_k_eur: {type: EUR, about: the published k-factor, optional: true, table: published_charge_rates}
      published_rate_eur: {type: EUR/MWh, about: the published rate, table: published_charge_rates}
      published_rate_gbp: {type: GBP/MWh, about: the published sterling rate, optional: true, table: published_charge_rates}
      rate_eur_places: {type: count, about: "the decimal places that the rate shows, zeros included", optional: true}
      rate_gbp_places: {type: count, about: those that the sterling rate shows, optional: true}

  charge_factor:
    about: an adjustment of the charge within a tariff year
    stage: charges
    facts:
      starts_on: {type: date, about: the first trading day to which it applies, table: charge_factors}
      approved_on: {type: date, about: when the regulators approved it, table: charge_factors}
      factor: {type: number, about: the charge factor, table: charge_factors}

  supplier_period:
    about: one supplier unit in one settlement period
    facts:
      metered_mwh:
        type: MWh
        about: its loss-adjusted metered quantity
        table: supplier_demand
        if_missing: "`supplier_demand` has no quantity for the unit in this period"
      rate: {type: local/MWh, about: the year's rate in the unit's currency, if_missing: the charge rate of this day is not known}
      adjusted_factor: {type: number, about: the charge factor set within this year, optional: true, table: charge_factors}
    results:
      charge: {type: local, about: the charge for the period}

  published_charge:
    about: a charge published for a period or a month
    stage: charges
    facts:
      unit: {type: text, about: the supplier unit}
      matter: {type: text, about: the period or the month}
      amount: {type: local, about: "the published charge, or zero if there is no row", table: published}
      charge: {type: local, about: the charge that the rules give, if_missing: a quantity or a rate behind this charge is not known}
      per_eur: {type: local/EUR, about: the unit's currency to the euro}

  deferral:
    about: one provider's payments in a month when funds fall short
    stage: charges
    facts:
      matter: {type: text, about: the party and the month}
      due_eur: {type: EUR, about: what was due to it, table: published_deferrals}
      paid_eur: {type: EUR, about: what it was paid, table: published_deferrals}
      all_due_eur: {type: EUR, about: what was due to all providers}
      funds_eur: {type: EUR, about: the funds available, table: payment_funds, if_missing: "`payment_funds` has no figure for this month"}

  sum_due:
    about: what a provider is said to have been due in such a month, with its payments in the case
    stage: charges
    facts:
      matter: {type: text, about: the party and the month}
      has_row: {type: flag, about: whether `published_deferrals` lists it}
      due_eur: {type: EUR, about: "what was due to it, or zero if it is not listed", table: published_deferrals}
      earned_eur: {type: EUR, about: its units' payments in `published_payments`, if_missing: "`days` lacks the exchange rate for a payment in sterling"}
      charged_eur: {type: EUR, about: the compensation and penalties that they owe, if_missing: "`days` lacks the exchange rate for a payment in sterling"}
      sterling_lines: {type: count, about: the lines that had to be put in euro}
      whole_month: {type: flag, about: whether the case holds every auction of the month}

parameters:
  - name: forward_rate_days
    title: Business days at the end of July over which the forward rate is averaged
    type: count
    above: 0
    values: [{value: 5, clause: SSC-10.2.1, status: draft}]
  - name: forward_rate_month
    title: The month at whose end the forward rate is taken
    type: count
    above: 0
    values: [{value: 7, clause: SSC-10.2.1, status: draft}]
  - name: default_charge_factor
    title: The charge factor at the start of each tariff year
    type: number
    values: [{value: 1, clause: SSC-10.3.1, status: draft}]
  - name: rate_tolerance
    title: How far a charge rate printed to two places may be from the true one
    type: EUR/MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: SSC-10.2.1, status: assumed}]
  - name: sterling_rate_tolerance
    title: How far a sterling rate printed to two places may be from the true one
    type: GBP/MWh
    tolerance: true
    at_least: 0
    values: [{value: 0.005, clause: SSC-10.2.1, status: assumed}]
  - name: charge_tolerance
    title: How far a published k-factor or reduced payment may be from the true one
    type: EUR
    tolerance: true
    at_least: 0
    values: [{value: 0.01, clause: SSC-10.2.3, status: assumed}]

readings:
  - name: charge_rounding
    clause: [SSC-10.2.1, SSC-10.3.2]
    question: The Code does not round the rate or the charges, nor say when a tariff year starts or what a business day is.
    default: unrounded_until_billed
    choices:
      unrounded_until_billed: >
        The rate is carried to six places, and the published one is used where there is one. Period
        charges are added unrounded. A tariff year is twelve months from the date that the case gives,
        and a business day is a Working Day. A published rate must be right to the places that it shows, up to eight,
        and the sterling rate may come from the published rate or from the unrounded one.
    why: The month's charge is defined as a plain sum.
  - name: sums_due
    clause: SSC-10.4
    question: The Code does not say whether the payments that are cut are net of compensation, or which services they cover.
    default: at_least_the_net_sum
    choices:
      at_least_the_net_sum: >
        A provider is due at least its units' payments less what they owe, with sterling at each day's rate. In part of a
        month, other periods may explain a lower sum. A sum above its payments may be for other periods or
        services. Either is unchecked.
    why: Either way of counting is open to the TSOs, and neither gives less than the net sum.

rules:
  - id: charge.k-factor
    clause: [SSC-10.2.3, SSC-10.2.2]
    status: decided
    title: The k-factor is what the last two years under-recovered, net of compensation and of what was already allowed for
    for_each: charge_year
    define:
      estimated_k_eur: last_cost_eur - last_compensation_eur - last_revenue_eur
      actual_k_eur: earlier_cost_eur - earlier_compensation_eur - earlier_revenue_eur - earlier_estimate_eur
      k_factor_eur: estimated_k_eur + actual_k_eur
    meaning: {estimated_k_eur: The estimated k-factor of year Y-1, actual_k_eur: The actual k-factor of year Y-2}
    examples:
      - given:
          {last_cost_eur: 110, last_compensation_eur: 2, last_revenue_eur: 100, earlier_cost_eur: 90,
           earlier_compensation_eur: 1, earlier_revenue_eur: 95, earlier_estimate_eur: -4}
        gives: {k_factor_eur: 6}

  - id: charge.rate
    clause: [SSC-10.2.1, SSC-10.2.4, SSC-10.1]
    status: decided
    title: The rate is the forecast cost and the k-factor, over the forecast demand
    for_each: charge_year
    define:
      rate_eur: round((forecast_cost_eur + k_factor_eur) / forecast_demand_mwh, 6)
      rate_gbp: round(rate_eur * forward_total / forward_rate_days, 6)
    meaning: {rate_gbp: The sterling rate is the rate at the average forward exchange rate}
    readings: charge_rounding
    examples:
      - {given: {forecast_cost_eur: 194, k_factor_eur: 6, forecast_demand_mwh: 40, forward_total: 4.3}, gives: {rate_eur: 5, rate_gbp: 4.3}}

  - id: charge.printed-places
    clause: SSC-10.2.1
    status: assumed
    title: A rate that is printed to more places is held to them
    for_each: published_charge_rate
    define:
      rate_places: >
        max(rate_eur_places if given(rate_eur_places) else 0, 2 if multiple_of(published_rate_eur, 0.01)
        else 3 if multiple_of(published_rate_eur, 0.001) else 4 if multiple_of(published_rate_eur, 0.0001)
        else 5 if multiple_of(published_rate_eur, 0.00001) else 6)
      sterling_places: >
        max(rate_gbp_places if given(rate_gbp_places) else 0, 2 if multiple_of(published_rate_gbp, 0.01)
        else 3 if multiple_of(published_rate_gbp, 0.001) else 4 if multiple_of(published_rate_gbp, 0.0001)
        else 5 if multiple_of(published_rate_gbp, 0.00001) else 6)
      rate_leeway: >
        rate_tolerance * (1 if rate_places == 2 else 0.1 if rate_places == 3 else 0.01 if rate_places == 4
        else 0.001 if rate_places == 5 else 0.0001 if rate_places == 6 else 0.00001 if rate_places == 7 else 0.000001)
      sterling_leeway: >
        sterling_rate_tolerance * (1 if sterling_places == 2 else 0.1 if sterling_places == 3 else 0.01 if sterling_places == 4
        else 0.001 if sterling_places == 5 else 0.0001 if sterling_places == 6 else 0.00001 if sterling_places == 7 else 0.000001)
    meaning: {rate_leeway: What rounding could do to the published rate, sterling_leeway: What rounding could do to the sterling rate}
    readings: charge_rounding
    examples:
      - {given: {published_rate_eur: 5.01, published_rate_gbp: 4.3086}, gives: {rate_leeway: 0.005, sterling_leeway: 0.00005}}
      - {given: {published_rate_eur: 5, rate_eur_places: 4}, gives: {rate_leeway: 0.00005}}
      - {given: {published_rate_eur: 5, rate_eur_places: 1}, gives: {rate_leeway: 0.005}}

  - id: charge.published-k-factor
    clause: SSC-10.2.3
    status: decided
    title: The published k-factor is the one that the inputs give
    for_each: published_charge_rate
    when: given(published_k_eur)
    require: abs(published_k_eur - k_factor_eur) <= charge_tolerance
    otherwise: the k-factor for {matter} is published as {published_k_eur}, and the inputs give {k_factor_eur}
    published: published_k_eur
    expected: k_factor_eur
    impact: abs(published_rate_eur - rate_eur) * forecast_demand_mwh
    examples:
      - {given: {published_k_eur: 6.01, k_factor_eur: 6}, holds: true}
      - {given: {published_k_eur: 6.02, k_factor_eur: 6}, holds: false}

  - id: charge.published-rate
    clause: [SSC-10.2.1, SSC-10.2.3]
    status: decided
    title: The published rate is the one that the inputs give
    for_each: published_charge_rate
    # A wrong k-factor is reported by itself, with all that the rate is out by.
    when: not given(published_k_eur) or abs(published_k_eur - k_factor_eur) <= charge_tolerance
    # Past the six places that are carried, the rate may show those of the division itself.
    require: >
      abs(published_rate_eur - rate_eur) <= rate_leeway or (abs(published_rate_eur - rate_eur) <= 0.0000005
      and abs(published_rate_eur - (forecast_cost_eur + k_factor_eur) / forecast_demand_mwh) <= rate_leeway)
    otherwise: >
      the rate for {matter} is published as {published_rate_eur}, and the inputs give {rate_eur},
      from a k-factor of {k_factor_eur}
    published: published_rate_eur
    expected: rate_eur
    impact: abs(published_rate_eur - rate_eur) * forecast_demand_mwh
    examples:
      - {given: {published_rate_eur: 5.01, rate_eur: 5.005}, holds: true}
      - {given: {published_rate_eur: 5.01, rate_eur: 5.004}, holds: false}
      - {given: {published_rate_eur: 5.004, rate_eur: 5}, holds: false}

  - id: charge.published-sterling-rate
    clause: SSC-10.2.1
    status: draft
    title: The published sterling rate is the published rate at the average forward exchange rate
    for_each: published_charge_rate
    when: given(published_rate_gbp)
    require: >
      abs(published_rate_gbp - published_rate_eur * forward_total / forward_rate_days) <= sterling_leeway
      or ((abs(published_rate_gbp - rate_gbp) <= sterling_leeway or (abs(published_rate_gbp - rate_gbp) <= 0.000001 and
      abs(published_rate_gbp - (forecast_cost_eur + k_factor_eur) / forecast_demand_mwh * forward_total / forward_rate_days)
      <= sterling_leeway))
      and abs(published_rate_gbp - published_rate_eur * forward_total / forward_rate_days)
      <= max(sterling_leeway, 0.0000005) + max(rate_leeway, 0.0000005) * forward_total / forward_rate_days)
    otherwise: >
      the sterling rate for {matter} is published as {published_rate_gbp}, and the forward rates give
      {published_rate_eur * forward_total / forward_rate_days}
    published: published_rate_gbp
    expected: round(published_rate_eur * forward_total / forward_rate_days, 6)
    examples:
      - {given: {published_rate_gbp: 4.3, published_rate_eur: 5, forward_total: 4.3}, holds: true}
      - {given: {published_rate_gbp: 4.31, published_rate_eur: 5, forward_total: 4.3}, holds: false}

  - id: charge.adjustment-approved
    clause: SSC-10.4
    status: draft
    title: The charge is adjusted within a year only once the regulators have approved
    for_each: charge_factor
    require: approved_on <= starts_on
    otherwise: the charge factor of {factor} applies from {starts_on}, before its approval on {approved_on}
    examples:
      - {given: {approved_on: 2028-03-01, starts_on: 2028-04-01}, holds: true}
      - {given: {approved_on: 2028-04-02, starts_on: 2028-04-01}, holds: false}

  - id: charge.period
    clause: SSC-10.3.1
    status: draft
    title: A period's charge is its demand, never below zero, times the rate and the charge factor
    for_each: supplier_period
    define:
      charge: 0 if metered_mwh <= 0 else metered_mwh * rate * (adjusted_factor if given(adjusted_factor) else default_charge_factor)
    says: {charge: "its {metered_mwh} is charged at {rate}, times a factor of {adjusted_factor if given(adjusted_factor) else default_charge_factor}"}
    readings: charge_rounding
    examples:
      - {given: {metered_mwh: 10, rate: 5}, gives: {charge: 50}}
      - {given: {metered_mwh: 10, rate: 5, adjusted_factor: 1.1}, gives: {charge: 55}}
      - {given: {metered_mwh: -10}, gives: {charge: 0}}

  - id: charge.month
    clause: [SSC-10.3.2, SSC-10.3.3]
    status: draft
    title: A calendar month's charge is the sum of its periods' charges
    computed_by: engine/markets/dassa/charges/supplier_charge.py:Charges
    method: Adds up each supplier unit's periods. A month in which the case lacks a period is unchecked.
    readings: charge_rounding
    tests: tests/engine/markets/dassa/charges/test_charges.py::test_a_month_is_the_sum_of_its_periods

  - id: charge.published
    clause: [SSC-10.3.1, SSC-10.3.2]
    status: draft
    title: A published charge is the one that the rules give
    for_each: published_charge
    require: abs(amount - charge) <= payment_tolerance
    otherwise: the charge on {unit} for {matter} is published as {amount}, but the rules give {charge}
    published: amount
    expected: charge
    impact: abs(amount - charge) / per_eur
    examples:
      - {given: {amount: 50.01, charge: 50.004}, holds: true}
      - {given: {amount: -50, charge: 0}, holds: false}

  - id: charge.deferral
    clause: SSC-10.4
    status: draft
    title: When funds fall short, every provider's payment is cut in the same proportion
    for_each: deferral
    require: abs(paid_eur - (due_eur if funds_eur >= all_due_eur else due_eur * funds_eur / all_due_eur)) <= charge_tolerance
    otherwise: "{matter} is paid {paid_eur} of {due_eur}, when {funds_eur} is available for {all_due_eur}"
    published: paid_eur
    expected: due_eur if funds_eur >= all_due_eur else round(due_eur * funds_eur / all_due_eur, 2)
    impact: abs(paid_eur - (due_eur if funds_eur >= all_due_eur else due_eur * funds_eur / all_due_eur))
    examples:
      - {given: {paid_eur: 80, due_eur: 100, funds_eur: 800, all_due_eur: 1000}, holds: true}
      - {given: {paid_eur: 80, due_eur: 100, funds_eur: 1200, all_due_eur: 1000}, holds: false}

  - id: charge.due-range
    clause: SSC-10.4
    status: assumed
    title: A provider's payments in the case bound what it was due
    for_each: sum_due
    define:
      net_eur: earned_eur - charged_eur
      too_little: due_eur < net_eur - charge_tolerance * (1 + sterling_lines)
      too_much: due_eur > earned_eur + charge_tolerance * (1 + sterling_lines)
    meaning: {net_eur: Its payments less what it owes, too_little: The sum due is below that, too_much: The sum due is above its payments}
    readings: sums_due
    examples:
      - {given: {due_eur: 90, earned_eur: 100, charged_eur: 10, sterling_lines: 0}, gives: {too_little: false, too_much: false}}
      - {given: {due_eur: 89.98, earned_eur: 100, charged_eur: 10, sterling_lines: 0}, gives: {too_little: true}}
      - {given: {due_eur: 100.02, earned_eur: 100, charged_eur: 10, sterling_lines: 0}, gives: {too_much: true}}

  - id: charge.due
    clause: SSC-10.4
    status: draft
    title: Every provider's cut starts from all that it was due
    for_each: sum_due
    when: whole_month
    require: not too_little
    otherwise: '{matter} is {"said to be due " if has_row else "left out, and so due "}{due_eur}, and its payments come to {net_eur}'
    published: due_eur
    expected: net_eur
    impact: net_eur - due_eur
    examples:
      - {given: {whole_month: true, too_little: false}, holds: true}
      - {given: {whole_month: true, too_little: true}, holds: false}

  - id: charge.due-explained
    clause: SSC-10.4
    status: assumed
    title: A sum due that only payments outside the case could explain is not taken on trust
    for_each: sum_due
    require: not (too_much or (too_little and not whole_month))
    severity: unchecked
    otherwise: >
      {matter} is {"said to be due " if has_row else "left out of the deferrals, and so due "}{due_eur}, and its payments in
      the case come to {net_eur}; only {"other services" if whole_month else "other periods"} could explain that
    published: due_eur
    expected: net_eur
    examples:
      - {given: {whole_month: false, too_little: true}, holds: false}
      - {given: {whole_month: false, too_little: false, too_much: false}, holds: true}
      - {given: {whole_month: true, too_much: true}, holds: false}
