# What the shared test of materiality is applied to.

stage: disputes

readings:
  - name: disputed_price
    clause: [SSC-3.4.3.2, ISEM-4.5.9.2]
    question: The materiality test is on a change in price, and this market has two prices.
    default: half_hour
    choices:
      half_hour: >
        The test is on the settlement price. A pricing period of which the case holds no acceptance keeps
        its published price.
      five_minutes: The test is on each five-minute price whose acceptances the case holds, and one is enough.
    why: The threshold is described as deciding when the settlement price is worked out again, and only that price moves money.

rules:
  - id: imbalance.disputed-price
    clause: ISEM-4.5.9.2
    status: assumed
    title: A pricing dispute compares the published price of a half hour with the corrected one
    computed_by: engine/markets/imbalance/market.py:prices
    method: >
      Where no settlement price is published, the average of six published imbalance prices stands for it.
      Where no payments are published, each unit is taken to have been paid at that price.
    readings: disputed_price
    tests: tests/engine/markets/imbalance/test_disputes.py::test_only_a_change_of_more_than_five_per_cent_is_material

# The shared procedure assumes this threshold. For this market it was decided.
parameters:
  - name: price_materiality
    title: The share of a published price that a change must pass
    type: number
    at_least: 0
    values: [{value: 0.05, clause: SSC-3.4.3.2, status: decided}]
