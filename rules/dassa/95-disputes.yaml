# How a disputed auction is replicated. The deadlines and the tests are in ../shared/disputes.yaml.

stage: disputes

parameters:
  - name: publication_lead_days
    title: Days before its trading day on which a price counts as published, if neither the case nor the dispute file says
    type: count
    values: [{value: 1, clause: SSC-6.4, status: draft}]

rules:
  - id: dispute.replication
    clause: [SSC-3.4.7, SSC-3.4.3.2]
    status: draft
    title: The calculation is repeated independently, as published and then with the corrections
    computed_by: explain/markets/dassa/replicate.py:Replication
    method: >
      Published awards stand if they are still least-cost; otherwise the auction is cleared again, taking
      among ties the prices nearest to those published. The difference is followed through compensation,
      RAD and the scalars of later months.
    readings: ties
    tests: tests/explain/disputes/test_disputes.py::test_a_correction_is_followed_into_the_scalars_of_later_months
