# The operators' monthly and yearly records: billing, RAD runs, forecasts, repayments and routes of procurement.

stage: procedure

subjects:
  billing_month:
    about: the invoices and payments for one month
    stage: procedure
    facts:
      matter: {type: text, about: the month}
      month: {type: date, about: the month's first day, table: billing_months}
      invoiced_on: {type: date, about: when it was invoiced, table: billing_months}
      ie_charge_due: {type: date, about: when suppliers in Ireland were to pay the charge, table: billing_months}
      ie_network_due: {type: date, about: when they were to pay for use of the system, table: billing_months}
      ni_charge_due: {type: date, about: when suppliers in Northern Ireland were to pay the charge, table: billing_months}
      ni_network_due: {type: date, about: when they were to pay for use of the system, table: billing_months}
      providers_paid_on: {type: date, about: when providers were paid, table: billing_months}
      capital_left_eur: {type: EUR, about: the working capital left undrawn, table: billing_months}
      deferred_eur: {type: EUR, about: what `published_deferrals` shows as cut from payments}

  rad_month:
    about: the running and reporting of RAD for one month
    stage: procedure
    facts:
      matter: {type: text, about: the month}
      month: {type: date, about: the month's first day, table: rad_months}
      run_local: {type: local_time, about: when RAD was run, table: rad_months, if_missing: "`run_at` is not given"}
      batches: {type: count, about: "the batches among which its periods were split, not counting re-runs", table: rad_months}
      reported_on: {type: date, about: when the report went to the regulators, table: rad_months}
      periods_reported: {type: count, about: the periods in which the report says that RAD was used, table: rad_months}
      periods_seen: {type: count, about: the periods with an assignment in the case}
      periods_used: {type: count, about: the month's periods with an assignment, if_missing: the case does not hold the whole month's RAD results}

  cost_forecast:
    about: the parts of one tariff year's forecast
    stage: procedure
    facts:
      matter: {type: text, about: the tariff year}
      year_starts: {type: date, about: the first trading day of the tariff year, table: cost_forecasts}
      auction_eur: {type: EUR, about: "the cost of the auction, before compensation", table: cost_forecasts}
      compensation_eur: {type: EUR, about: the compensation expected, table: cost_forecasts}
      rad_eur: {type: EUR, about: the cost of RAD, table: cost_forecasts}
      contracts_eur: {type: EUR, about: the cost of layered and fixed contracts, table: cost_forecasts}
      other_eur: {type: EUR, about: "the cost of other all-island services, with nothing for DS3 or for one TSO alone", table: cost_forecasts}
      operator_demand_mwh: {type: MWh, about: the demand forecast for the Market Operator's tariffs, table: cost_forecasts}
      forecast_cost_eur: {type: EUR, about: the cost behind the rate, table: charge_years, if_missing: "`charge_years` has no cost for this year"}
      forecast_demand_mwh: {type: MWh, about: the demand behind the rate, table: charge_years, if_missing: "`charge_years` has no demand for this year"}

  repayment:
    about: what a provider has had back of one month's reduced payment
    stage: procedure
    facts:
      matter: {type: text, about: the party and the month}
      repaid_eur: {type: EUR, about: all that has been repaid, table: repayments}
      funds_recovered: {type: flag, about: whether funds have since allowed repayment in full, table: repayments}
      due_eur: {type: EUR, about: what was due, table: published_deferrals, if_missing: "`published_deferrals` has no row for it"}
      paid_eur: {type: EUR, about: what was paid at the time, table: published_deferrals, if_missing: "`published_deferrals` has no row for it"}

  procurement:
    about: the balancing capacity bought over some span, such as a year
    stage: procedure
    facts:
      matter: {type: text, about: the span, table: procurement_shares}
      standard_mwh: {type: MWh, about: the standard products bought, table: procurement_shares}
      standard_day_ahead_mwh: {type: MWh, about: the part of them bought at most a day ahead, table: procurement_shares}
      all_mwh: {type: MWh, about: all balancing capacity bought, table: procurement_shares}
      all_day_ahead_mwh: {type: MWh, about: the part of it bought at most a day ahead, table: procurement_shares}

parameters:
  - name: arrears_months
    title: Months after a month starts at which its invoicing opens
    type: count
    above: 0
    values: [{value: 1, clause: SSC-2.3, status: draft}]
  - name: midnight
    title: When a calendar day starts
    type: clock
    values: [{value: "00:00", clause: SSC-9.6.1, status: assumed}]
  - name: standard_day_ahead_share
    title: Least share of standard balancing products bought at most a day ahead
    type: number
    at_least: 0
    values: [{value: 0.4, clause: SSC-2.1, status: draft}]
  - name: all_day_ahead_share
    title: Least share of all balancing capacity bought at most a day ahead
    type: number
    at_least: 0
    values: [{value: 0.3, clause: SSC-2.1, status: draft}]

readings:
  - name: monthly_duties
    clause: [SSC-2.3, SSC-9.4, SSC-9.6.1]
    question: The Code does not define a Billing Period, or give a day for a month's invoice or RAD report.
    default: following_month
    choices:
      following_month: >
        A Billing Period is a calendar month of trading days. Its invoice is issued in the next month, or on the
        first day of the one after. A RAD report later than that is a note.
    why: Settlement is monthly and one month in arrears, and the report is only said to be monthly.

rules:
  - id: billing.in-arrears
    clause: SSC-2.3
    status: draft
    title: A month is invoiced one month in arrears
    for_each: billing_month
    require: months_after(month, arrears_months) <= invoiced_on <= months_after(month, arrears_months + 1)
    otherwise: "{matter} was to be invoiced from {months_after(month, arrears_months)} to {months_after(month, arrears_months + 1)}"
    published: invoiced_on
    readings: monthly_duties
    examples:
      - {given: {month: 2027-06-01, invoiced_on: 2027-07-01}, holds: true}
      - {given: {month: 2027-06-01, invoiced_on: 2027-06-30}, holds: false}
      - {given: {month: 2027-06-01, invoiced_on: 2027-08-02}, holds: false}

  - id: billing.in-order
    clause: [SSC-2.3, SSC-10.3.3]
    status: draft
    title: No charge falls due before its month is over, and providers are not paid before the invoice
    for_each: billing_month
    require: min(ie_charge_due, ni_charge_due) >= months_after(month, 1) and providers_paid_on >= invoiced_on
    otherwise: "the dates for {matter} run backwards: a charge falls due before the month is over, or providers are paid before the invoice"
    examples:
      - {given: {month: 2027-06-01, ie_charge_due: 2027-07-01, ni_charge_due: 2027-07-01, invoiced_on: 2027-07-02, providers_paid_on: 2027-07-02}, holds: true}
      - {given: {month: 2027-06-01, ie_charge_due: 2027-07-01, ni_charge_due: 2027-06-30}, holds: false}
      - {given: {invoiced_on: 2027-07-03, providers_paid_on: 2027-07-02}, holds: false}

  - id: billing.network-timetable
    clause: SSC-10.3.3
    status: draft
    title: The charge falls due on each operator's use-of-system timetable
    for_each: billing_month
    require: ie_charge_due == ie_network_due and ni_charge_due == ni_network_due
    otherwise: "the charge for {matter} did not fall due with the use-of-system charge in each jurisdiction"
    examples:
      - {given: {ie_charge_due: 2027-08-10, ie_network_due: 2027-08-10, ni_charge_due: 2027-07-28, ni_network_due: 2027-07-28}, holds: true}
      - {given: {ie_charge_due: 2027-08-09, ie_network_due: 2027-08-10}, holds: false}

  - id: billing.suppliers-first
    clause: [SSC-10.3.3, SSC-10.4]
    status: draft
    title: Providers are paid after both dates on which suppliers pay
    for_each: billing_month
    require: providers_paid_on > ie_charge_due and providers_paid_on > ni_charge_due
    otherwise: "the providers were paid for {matter} on {providers_paid_on}, which is not after both dates for suppliers"
    published: providers_paid_on
    examples:
      - {given: {providers_paid_on: 2027-08-11, ie_charge_due: 2027-08-10, ni_charge_due: 2027-07-28}, holds: true}
      - {given: {providers_paid_on: 2027-08-10, ie_charge_due: 2027-08-10}, holds: false}

  - id: billing.last-resort
    clause: [SSC-10.4, SSC-10.1]
    status: draft
    title: Payments are cut only once the working capital is used up
    for_each: billing_month
    require: deferred_eur <= 0 or capital_left_eur <= 0
    otherwise: "the payments for {matter} were cut by {deferred_eur}, with {capital_left_eur} of working capital left"
    impact: min(deferred_eur, capital_left_eur)
    examples:
      - {given: {deferred_eur: 200, capital_left_eur: 0}, holds: true}
      - {given: {deferred_eur: 200, capital_left_eur: 50}, holds: false}

  - id: billing.made-good
    clause: [SSC-10.1, SSC-10.4]
    status: draft
    title: A reduced payment is made good once funds allow, and by no more than was cut
    for_each: repayment
    require: abs(repaid_eur - (due_eur - paid_eur)) <= charge_tolerance or (repaid_eur < due_eur - paid_eur and not funds_recovered)
    otherwise: "{repaid_eur} has been repaid to {matter}, of {due_eur - paid_eur} that was cut"
    published: repaid_eur
    expected: due_eur - paid_eur
    impact: abs(due_eur - paid_eur - repaid_eur)
    examples:
      - {given: {repaid_eur: 20, due_eur: 100, paid_eur: 80}, holds: true}
      - {given: {repaid_eur: 0, due_eur: 100, paid_eur: 80, funds_recovered: false}, holds: true}
      - {given: {repaid_eur: 19, due_eur: 100, paid_eur: 80, funds_recovered: true}, holds: false}
      - {given: {repaid_eur: 21, due_eur: 100, paid_eur: 80}, holds: false}

  - id: rad.one-batch
    clause: [SSC-9.4, SSC-9.1]
    status: draft
    title: RAD is run in one batch, after the last period of the month
    for_each: rad_month
    require: batches == 1 and run_local >= at(months_after(month, 1) - 1, day_starts)
    otherwise: "RAD for {matter} was not run in one batch after {at(months_after(month, 1) - 1, day_starts)}"
    published: run_local
    readings: monthly_duties
    examples:
      - {given: {month: 2027-06-01, batches: 1, run_local: "2027-06-30T23:00"}, holds: true}
      - {given: {month: 2027-06-01, batches: 1, run_local: "2027-06-30T22:59"}, holds: false}
      - {given: {batches: 2}, holds: false}

  - id: rad.reported-after-run
    clause: SSC-9.6.1
    status: draft
    title: A month's RAD is not reported before it is run
    for_each: rad_month
    require: run_local < at(reported_on + 1, midnight)
    otherwise: "the RAD report for {matter} is dated {reported_on}, before the run at {run_local}"
    published: reported_on
    examples:
      - {given: {run_local: "2027-07-05T23:59", reported_on: 2027-07-05}, holds: true}
      - {given: {run_local: "2027-07-06T00:00", reported_on: 2027-07-05}, holds: false}

  - id: rad.reported-monthly
    clause: SSC-9.6.1
    status: draft
    title: The regulators get a RAD report for each month
    for_each: rad_month
    require: reported_on <= months_after(month, arrears_months + 1)
    severity: note
    otherwise: "the RAD report for {matter} was not sent until {reported_on}"
    published: reported_on
    readings: monthly_duties
    examples:
      - {given: {month: 2027-06-01, reported_on: 2027-08-01}, holds: true}
      - {given: {month: 2027-06-01, reported_on: 2027-08-02}, holds: false}

  - id: rad.periods-reported
    clause: SSC-9.6.1
    status: draft
    title: The report counts the periods in which RAD was used
    for_each: rad_month
    require: periods_reported >= periods_seen and periods_reported == periods_used
    otherwise: "the report for {matter} counts {periods_reported} period(s), and the case has assignments in {periods_seen}"
    published: periods_reported
    expected: periods_used
    examples:
      - {given: {periods_reported: 3, periods_seen: 3, periods_used: 3}, holds: true}
      - {given: {periods_reported: 2, periods_seen: 3}, holds: false}
      - {given: {periods_reported: 4, periods_seen: 3}, holds: unchecked}

  - id: forecast.cost
    clause: [SSC-10.2.2, SSC-10.1]
    status: draft
    title: The forecast cost is that of all-island services, net of compensation
    for_each: cost_forecast
    require: abs(forecast_cost_eur - (auction_eur - compensation_eur + rad_eur + contracts_eur + other_eur)) <= charge_tolerance
    otherwise: >
      the rate for {matter} rests on a cost of {forecast_cost_eur}, and the parts that may be recovered come to
      {auction_eur - compensation_eur + rad_eur + contracts_eur + other_eur}
    published: forecast_cost_eur
    expected: auction_eur - compensation_eur + rad_eur + contracts_eur + other_eur
    impact: abs(forecast_cost_eur - (auction_eur - compensation_eur + rad_eur + contracts_eur + other_eur))
    examples:
      - {given: {forecast_cost_eur: 125, auction_eur: 100, compensation_eur: 5, rad_eur: 10, contracts_eur: 20, other_eur: 0}, holds: true}
      - {given: {forecast_cost_eur: 130, auction_eur: 100, compensation_eur: 5, rad_eur: 10, contracts_eur: 20, other_eur: 0}, holds: false}

  - id: forecast.demand
    clause: SSC-10.2.4
    status: draft
    title: The forecast demand is the one prepared for the Market Operator's tariffs
    for_each: cost_forecast
    require: forecast_demand_mwh == operator_demand_mwh
    otherwise: "the rate for {matter} rests on a demand of {forecast_demand_mwh}, and the Market Operator's tariffs on {operator_demand_mwh}"
    published: forecast_demand_mwh
    expected: operator_demand_mwh
    examples:
      - {given: {forecast_demand_mwh: 40, operator_demand_mwh: 40}, holds: true}
      - {given: {forecast_demand_mwh: 41, operator_demand_mwh: 40}, holds: false}

  - id: procurement.day-ahead-shares
    clause: SSC-2.1
    status: draft
    title: Enough balancing capacity is bought at most a day ahead
    for_each: procurement
    require: >
      standard_day_ahead_mwh >= standard_day_ahead_share * standard_mwh and all_day_ahead_mwh >= all_day_ahead_share * all_mwh
    # The Code recalls these floors from EU law as an aim, and names no span over which they are measured.
    severity: note
    otherwise: >
      in {matter}, {standard_day_ahead_mwh} of {standard_mwh} of standard products and {all_day_ahead_mwh} of
      {all_mwh} in all were bought at most a day ahead, which is below a floor
    examples:
      - {given: {standard_mwh: 100, standard_day_ahead_mwh: 40, all_mwh: 200, all_day_ahead_mwh: 60}, holds: true}
      - {given: {standard_mwh: 100, standard_day_ahead_mwh: 40, all_mwh: 200, all_day_ahead_mwh: 59}, holds: false}
