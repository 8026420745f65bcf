# What is proved of the rules, what becomes of each section, and the guide's own faults.

properties:
  - id: capacity-price-is-within-the-cap
    clause: ISEM-4.6.10
    title: The clearing price never passes the auction price cap
    for_each: auction_price
    claim: clearing_price_eur <= price_cap_eur

  - id: capacity-winners-get-their-offer
    clause: ISEM-4.6.10
    title: No award is below its own offer or the clearing price
    for_each: step_result
    claim: due_price_eur >= price_eur and due_price_eur >= clearing_price_eur

  - id: capacity-obligation-is-within-the-holding
    clause: ISEM-4.6.13
    title: A unit never owes more than it holds, beyond rounding
    bound: a requirement of 7,000 MW
    for_each: obligation
    given: {requirement_mw: 7000}
    assume: held_mw >= 0 and demand_mwh >= 0
    claim: 0 <= obligation_mwh <= held_mw * period_hours + 0.000001

  - id: capacity-stop-loss-holds
    clause: ISEM-4.6.15
    title: No charge takes a unit past either stop-loss limit, beyond rounding
    for_each: undelivered
    free: full_charge_eur
    assume: week_so_far_eur <= week_limit_eur and year_so_far_eur <= year_limit_eur
    claim: week_so_far_eur + due_eur <= week_limit_eur + 0.005 and year_so_far_eur + due_eur <= year_limit_eur + 0.005

provisions:
  - {clause: ISEM-4.6.1, title: Function}
  - {clause: ISEM-4.6.2, title: Relevant codes, not_checkable: It names the two codes and sets no rule.}
  - {clause: ISEM-4.6.3, title: Market operation, not_checkable: It shares out duties between the TSOs and SEMO.}
  - {clause: ISEM-4.6.4, title: Participation, not_checkable: "Who acceded to the code, and who applied to qualify, is not in an auction's data."}
  - {clause: ISEM-4.6.5, title: Market timeline, not_checkable: "Each auction has its own timetable, which the guide does not give."}
  - {clause: ISEM-4.6.6, title: Capacity zone}
  - {clause: ISEM-4.6.7, title: Capacity requirement and local constraints, not_checkable: "The requirement comes from a reliability study, and is taken as given."}
  - clause: ISEM-4.6.8
    title: Qualified capacity
    not_implemented: Derating and the netting of earlier awards are not re-run. The results of qualification are taken as given.
  - {clause: ISEM-4.6.9, title: Submission of offers}
  - {clause: ISEM-4.6.10, title: Market clearing (primary auction)}
  - {clause: ISEM-4.6.11, title: Post auction and implementation processes, not_checkable: "The guide gives no figures or dates for approvals, bonds and progress reports."}
  - clause: ISEM-4.6.12
    title: Secondary auctions
    not_implemented: >
      That traded capacity is commissioned, and the reason for a trade,
      are not checked, and the interim relief for planned outages is not applied.
  - {clause: ISEM-4.6.13, title: Performance}
  - {clause: ISEM-4.6.14, title: Prices, not_checkable: "The guide does not give the strike price's formula, so the case gives the price."}
  - clause: ISEM-4.6.15
    title: Settlement
    not_implemented: Suppliers' capacity charges and difference payments are not checked.

source_errors:
  - {clause: ISEM-4.6.1, error: "It has generators pay difference charges on capacity not delivered. In 4.6.15 they pay on delivered capacity too."}
  - {clause: ISEM-4.6.3, error: "Footnote 30 is garbled in our copy, and breaks off."}
  - {clause: ISEM-4.6.5, error: "A capacity year both starts and ends with the trading day of 30 September, so two years would share a day. The case gives the dates."}
  - {clause: ISEM-4.6.8, error: "It cites 4.6.11 for how performance is assessed, which is in 4.6.13."}
  - {clause: ISEM-4.6.10, error: "Our copy has only the captions of Figures 11 to 19, so any numbers in them are untested, and Figure 18's net social welfare is a reading."}
  - {clause: ISEM-4.6.13, error: "Demand-side units are called exempt from difference payments, which go to suppliers. It means difference charges."}
  - {clause: ISEM-4.6.15, error: "It bases the capacity payment on the auction price. Under 4.6.10 a step above that price is awarded its own."}
