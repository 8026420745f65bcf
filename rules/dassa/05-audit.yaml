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
