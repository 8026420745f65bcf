# What the case of every market may hold.

groups:
  period:
    trading_day: {type: date, about: "The trading day, which starts at 23:00 on the day before"}
    period: {type: integer, about: "1 to 48, or to 46 or 50 when the clocks change"}

tables:
  parameters:
    about: Overrides of parameters and readings for this case
    key: name
    columns:
      name: {type: text, about: "As in bid_cap.POR"}
      value: {type: text, about: The value that replaces the rulebook's}
