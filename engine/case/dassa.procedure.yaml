# The records of the Code's procedures. Each row of a table with a `subject` is judged as that subject,
# and the table also has a column for each fact that names it. An empty cell leaves its check unchecked.

tables:
  procedure_log:
    about: Dated events. One application, notice or dispute is one matter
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
    derived: [requirements_local, results_local]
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
    about: Each unit's tested capability for a product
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
    key: matter
