# The source, the stages and the vocabulary. Services are named by the case, and each has its own unit.

market:
  title: DS3 package auction
  counts: auction
  counted_by: []
  caveat: >
    The rules come from a design report, which proposed this auction, and are not a code in force.
    Money at stake in winners and prices is counted over one year.

sources:
  DS3:
    title: DS3 System Services auction design report
    publisher: Independent advisers, in discussion with EirGrid and SONI
    issued: Undated in our copy, and no earlier than October 2015

stages:
  bids: Restrictions on bids
  winners: Winner determination
  pricing: Price determination
  offers: Required INC and DEC offers
  settlement: Availability payments

lists:
  technology: [conventional, storage, interconnector]
  basis: [reserve, ramping, inertia, reactive, recovery]
  offer: [inc, dec]

parameters:
  - name: day_starts
    title: When the trading day starts, on the day before
    type: clock
    values: [{value: "23:00", clause: DS3-2.1, status: assumed}]
  - name: period_hours
    title: The length of a trading period
    type: h
    above: 0
    values: [{value: 0.5, clause: DS3-2.1, status: assumed}]
  - name: year_hours
    title: The hours of a contract year, over which money at stake in the auction is counted
    type: h
    above: 0
    values: [{value: 8760, clause: DS3-5.2, status: proposed}]
