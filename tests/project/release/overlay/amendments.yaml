# A made-up amendment.

parameters:
  - name: largest_offer
    title: Most that one bid may offer
    type: MW
    values: [{value: 40, clause: EXAMPLE-1, status: assumed}]

rules:
  - id: example.largest-offer
    clause: EXAMPLE-1
    status: assumed
    title: A bid may not offer more than the largest offer
    for_each: bid_step
    require: cumulative_mw <= largest_offer
    otherwise: step {step} reaches {cumulative_mw}, above {largest_offer}
    examples:
      - {given: {cumulative_mw: 45}, holds: false}
