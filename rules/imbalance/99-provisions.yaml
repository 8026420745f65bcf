# Every section of the guide on imbalance pricing and settlement, in order, and the one paragraph of the Code that is followed.

provisions:
  - {clause: ISEM-4.5.5, title: Market timeline, not_checkable: "A case holds no submissions, so their window is not checked."}
  - {clause: ISEM-4.5.9, title: Settlement, through: [ISEM-4.5.9.2, ISEM-4.5.9.4]}
  - clause: ISEM-4.5.9.1
    title: Actions before and after gate closure
    not_checkable: The case gives each action's price, not the offer data behind it. The guide has no formula for fixed costs.
  - clause: ISEM-4.5.9.2
    title: Prices
    not_checkable: The guide has no formula for the scarcity curve or the curtailment price.
  - clause: ISEM-4.5.9.3
    title: Quantities
    not_checkable: >
      The guide has no formula for biased, undelivered, non-firm, reversed or curtailed quantities. The case
      gives what is left of each action after them.
  - clause: ISEM-4.5.9.4
    title: Payments and charges
    not_checkable: The guide leaves the other ten components of Table 5 to the Trading and Settlement Code.
  - {clause: ISEM-4.5.9.5, title: Billing period, not_checkable: "A case holds one settlement run, and no dates of billing."}
  - {clause: ISEM-A.1, title: Ranking}
  - clause: ISEM-A.2
    title: Flagging
    not_checkable: Whether a constraint was binding is known only to the dispatch system, so the two flags are taken as given.
  - {clause: ISEM-A.3, title: The marginal energy action}
  - {clause: ISEM-A.4, title: Tagging, through: [ISEM-A.4.1, ISEM-A.4.2]}
  - {clause: ISEM-A.4.1, title: NIV tagging}
  - {clause: ISEM-A.4.2, title: PAR tagging}
  - {clause: ISEM-A.5, title: The initial imbalance price, not_checkable: "The guide does not say how the market backup price is set, so the case gives it."}
  - {clause: TSC-E.3.4.2, title: The marginal energy action price}
