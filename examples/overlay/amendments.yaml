# A made-up amendment, to show what an overlay can do. Try it with:
#   dassa audit demo/case --rules examples/overlay --out demo/amended

parameters:
  # Change a value from a date. The other services keep theirs.
  - name: bid_cap
    values:
      - {from: 2028-01-01, value: {POR: 100, RR: 38}, clause: EXAMPLE-1, status: assumed}

  - name: max_block
    title: Largest non-divisible step
    type: MW
    values:
      - {value: 40, clause: EXAMPLE-2, status: assumed}

rules:
  # Add a check. A bid that fails it is invalid.
  - id: example.small-blocks
    clause: EXAMPLE-2
    status: assumed
    title: A non-divisible step may not be larger than the maximum block
    for_each: bid_step
    when: not divisible
    require: cumulative_mw - previous_mw <= max_block
    otherwise: step {step} is a block of {cumulative_mw - previous_mw}, above {max_block}
    examples:
      - {given: {service: POR, divisible: false, previous_mw: 5, cumulative_mw: 45}, holds: true}
      - {given: {service: POR, divisible: false, previous_mw: 5, cumulative_mw: 45.001}, holds: false}

  # Make an exception to a rule.
  - id: example.replacement-blocks
    clause: EXAMPLE-3
    status: assumed
    title: Replacement reserve may be bid in blocks of any size
    exception_to: example.small-blocks
    when: service == "RR"
    require: true
    examples:
      - {given: {service: RR, divisible: false, previous_mw: 0, cumulative_mw: 300}, holds: true}
