# What an audit of any market says of published material that it cannot place.

rules:
  - id: audit.published-in-full
    clause: SSC-6.9.2
    status: assumed
    title: Whatever is published is either checked or reported as unchecked
    computed_by: engine/judging/coverage.py:count_coverage
    method: >
      Each published row that no check compared is reported as unchecked. So is a published table or column of
      figures that the engine does not know, and a row of input for an auction or a unit that the case lacks.
    tests: tests/engine/markets/dassa/audit/test_scope.py::test_a_published_table_that_is_not_known_is_unchecked

  - id: audit.own-terms
    clause: SSC-6.9.2
    status: assumed
    title: The audited party does not set the terms of the audit
    computed_by: engine/judging/terms.py:terms_findings
    method: >
      A tolerance that the case would widen is disregarded. Any other change that it makes to a parameter or a
      reading is stated in the verdict. Where only a total or only its shares are changed, the other follows.
    tests: tests/engine/judging/test_terms.py::test_a_case_cannot_widen_a_tolerance

  - id: audit.second-opinion
    clause: SSC-6.8
    status: assumed
    title: Asked to, z3 confirms each auction's verdicts and that no allocation is cheaper
    computed_by: engine/judging/checks.py:judged
    method: >
      Every check on the bids, the awards and the prices is put to z3, which also searches for a
      cheaper allocation. If it disagrees or reaches its work limit, the auction is unchecked.
    tests: tests/engine/markets/dassa/audit/test_z3.py::test_z3_catches_a_solver_that_calls_a_dear_allocation_least_cost
