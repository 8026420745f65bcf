# The records of the Code's procedures. Each row of a table with a `subject` is judged as that subject,
# and the table also has a column for each fact that names it. An empty cell leaves its check unchecked.

tables:
  procedure_log:
    about: Dated events. One application, notice, review or dispute is one matter, with every step taken in it
    alone: true
    checked_in: procedure
    key: [matter, event]
    columns:
      matter: {type: text, about: The same on each event of one matter}
      event: {type: event, about: "`dassa rules show matter` says what each means"}
      date: {type: date, about: When it happened}

  publications:
    about: When each day's requirements and results were published
    alone: true
    checked_in: procedure
    subject: publication
    dated_by: trading_day
    key: trading_day
    derived: [requirements_local, results_local, auction_local]
    columns:
      requirements_at: {type: time, blank: true, about: When the requirements were published}
      results_at: {type: time, blank: true, about: When the results were published}

  unit_eligibility:
    about: The evidence on which each unit was registered
    alone: true
    checked_in: procedure
    subject: eligibility
    key: unit

  capabilities:
    about: Each unit's tested capability for a product, set against the entries in `qualifications`
    alone: true
    checked_in: procedure
    subject: capability
    groups: [unit, product, quality]
    key: [unit, service, direction, response, ffr_category]

  committee_members:
    about: The members of the Modifications Committee, listed in full for each date
    alone: true
    checked_in: procedure
    key: [date, member]
    columns:
      date: {type: date, about: The date of the list}
      member: {type: text, about: The member}
      seat: {type: seat, about: Whom the member represents}

  committee_meetings:
    about: Every meeting of the Modifications Committee
    alone: true
    checked_in: procedure
    subject: meeting
    dated_by: held_on
    key: [matter]
    columns:
      matter: {type: text, about: The meeting's name}
      held_on: {type: date, about: Its date}

  dispute_boards:
    about: Each dispute resolution board
    alone: true
    checked_in: procedure
    subject: board
    dated_by: date
    key: matter
    columns:
      date: {type: date, optional: true, about: "Its date, which chooses the rules that apply"}

  committee_appointments:
    about: Each appointment to the Modifications Committee
    alone: true
    checked_in: procedure
    subject: appointment
    dated_by: date
    key: matter
    columns:
      date: {type: date, optional: true, about: "Its date, which chooses the rules that apply"}

  modification_proposals:
    about: Each Modification Proposal that was accepted
    alone: true
    checked_in: procedure
    subject: proposal
    dated_by: accepted_on
    key: matter

  reopened_prices:
    about: Each repricing after a dispute, by the price that moved by the greatest share
    alone: true
    checked_in: procedure
    subject: reopening
    dated_by: date
    key: matter
    columns:
      date: {type: date, optional: true, about: "Its date, which chooses the rules that apply"}

  party_register:
    about: Every acceptance of a Party's registration, past and present. A Party with none in force may not take part
    alone: true
    checked_in: procedure
    subject: party_entry
    dated_by: effective_on
    key: [matter, effective_on]

  test_reports:
    about: Every approved test report, set against the entries in `qualifications`
    alone: true
    checked_in: procedure
    subject: tested_entry
    dated_by: approved_on
    groups: [unit, product, quality]
    key: [unit, service, direction, approved_on]

  bars:
    about: Suspensions, and ends of a registration or of an intermediary's authority, set against the bids and orders
    alone: true
    checked_in: procedure
    subject: barred
    key: [matter, bar, starts_at]

  trading_register:
    about: Every unit in each product's Eligibility Matrix, set against the orders and bilateral trades
    alone: true
    checked_in: procedure
    subject: trader
    dated_by: trading_day
    groups: [unit, product]
    key: [unit, service, direction, valid_from]
    derived: in_matrix
    columns:
      valid_from: {type: date, optional: true, about: First trading day}
      valid_to: {type: date, optional: true, about: Last trading day}

  threshold_forecasts:
    about: The thresholds in the year-ahead forecast and its weekly updates, set against `requirements`
    alone: true
    checked_in: procedure
    subject: threshold_forecast
    dated_by: starts_on
    groups: product
    key: [starts_on, service, direction, zone, response, ffr_category, period]
    columns:
      starts_on: {type: date, about: The first trading day to which it applies}
      zone: {type: area, about: ALL is the whole island}
      response: {type: required_response, about: The response that counts}
      ffr_category: {type: ffr_category, optional: true, about: This sub-category or faster; empty for any}
      period: {type: integer, optional: true, about: Empty for every period}

  energy_positions:
    about: The ex-ante energy positions of units that submit no FPN
    alone: true
    checked_in: procedure
    subject: energy_position
    dated_by: trading_day
    groups: [unit, period]
    key: [unit, trading_day, period]

  incident_assessments:
    about: The volume on which each incident was scored
    alone: true
    checked_in: procedure
    subject: assessment
    dated_by: trading_day
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction]

  declarations:
    about: Declared and measured availability
    alone: true
    checked_in: procedure
    subject: declaration
    dated_by: trading_day
    groups: [unit, period, product]
    key: [unit, trading_day, period, service, direction]

  rejection_notices:
    about: The notice sent for each rejected bid
    alone: true
    checked_in: procedure
    subject: rejection
    dated_by: trading_day
    key: bid_id

  bilateral_approvals:
    about: The approvals of each bilateral trade
    alone: true
    checked_in: procedure
    subject: approval
    dated_by: trading_day
    key: trade_id

  trading_limits:
    about: Limits that the TSOs put on secondary trading; an empty cell means no limit
    alone: true
    checked_in: procedure
    subject: trading_limit
    dated_by: trading_day
    groups: [period, product]
    key: [trading_day, period, service, direction]

  posted_results:
    about: The sterling prices of the auction and of RAD, and RAD's totals
    alone: true
    checked_in: procedure
    subject: posted_result
    dated_by: trading_day
    groups: [period, product, category, quality]
    key: [priced_in, trading_day, period, service, direction, zone, response, ffr_category]

  billing_months:
    about: Each month's dates of invoice and payment
    alone: true
    checked_in: procedure
    subject: billing_month
    dated_by: month
    key: month
    columns:
      month: {type: month, about: As 2027-06}

  rad_months:
    about: When each month's RAD was run and reported
    alone: true
    checked_in: procedure
    subject: rad_month
    dated_by: month
    key: month
    derived: run_local
    columns:
      month: {type: month, about: As 2027-06}
      run_at: {type: time, optional: true, about: When RAD was first run for it}

  cost_forecasts:
    about: The parts of each tariff year's forecast, set against `charge_years`
    alone: true
    checked_in: procedure
    subject: cost_forecast
    dated_by: year_starts
    key: year_starts

  repayments:
    about: What has been made good of each payment in `published_deferrals`
    alone: true
    checked_in: procedure
    subject: repayment
    dated_by: month
    key: [party, month]
    columns:
      party: {type: text, about: The provider}
      month: {type: month, about: The month whose payment was cut}

  procurement_shares:
    about: Balancing capacity bought, as volume times hours, and the part bought at most a day ahead
    alone: true
    checked_in: procedure
    subject: procurement
    dated_by: date
    key: matter
    columns:
      date: {type: date, optional: true, about: "Its date, which chooses the rules that apply"}
