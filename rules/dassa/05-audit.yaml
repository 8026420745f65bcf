# How the audit checks its own solver.

rules:
  - id: audit.certificate
    clause: SSC-6.8
    status: assumed
    title: The least cost of each auction is proved in a way that needs no solver to check
    computed_by: engine/optimise/checker.py:check_certificate
    method: >
      A tree of cases covers every allocation. Each case is closed by prices that bound its cost from
      below, or by a requirement that it cannot meet. Past a work limit, the exact gap is reported.
    tests: tests/engine/optimise/test_checker.py::test_a_changed_certificate_is_refused

  - id: audit.second-opinion
    clause: SSC-6.8
    status: assumed
    title: Asked to, z3 confirms each auction's verdicts and that no allocation is cheaper
    computed_by: engine/markets/dassa/auction/second_opinion.py:SecondOpinion
    method: >
      Every check on the bids, the awards and the prices is put to z3, which also searches for a
      cheaper allocation. If it disagrees or reaches its work limit, the auction is unchecked.
    tests: tests/engine/markets/dassa/audit/test_z3.py::test_z3_catches_a_solver_that_calls_a_dear_allocation_least_cost
