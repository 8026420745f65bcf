# What an audit of any market says of published material that it cannot place.

rules:
  - id: audit.published-in-full
    clause: SSC-6.9.2
    status: assumed
    title: Whatever is published is either checked or reported as unchecked
    computed_by: engine/scope.py:unplaced
    method: >
      A published table that the engine does not know, or a published result for a bid or an order that
      the case does not hold, is reported as unchecked.
    tests: tests/audit/test_scope.py::test_a_published_table_that_is_not_known_is_unchecked
