# Known faults in the source, and in our copy of it.

source_errors:
  - {clause: ISEM-4.5.9.2, error: "It cites 4.5.9.3 for the information imbalance charge, which is in 4.5.9.4."}
  - {clause: ISEM-A.1, error: "N is defined as the number of offers, and used as the number of all actions. The example has 9 offers, not 15."}
  - {clause: ISEM-A.1, error: "Our copy of Table A-1 lacks ranks 1 to 7. They are taken from Table A-3."}
  - {clause: ISEM-A.3, error: "It cites a Table 6 for the volumes, which are in Table A-1."}
  - {clause: ISEM-A.4.1, error: "It gives flagged actions an imbalance price flag of 1. In A.2 theirs is 0."}
  - {clause: ISEM-A.4.1, error: "The steps for a negative net imbalance have the signs of the residual the wrong way round, so they do not cancel it."}
  - {clause: ISEM-A.4.1, error: "The text gives offer 7 a NIV tag of 0. Table A-4, and the sum of 22, need 1."}
  - {clause: ISEM-A.4.1, error: "The residual has four names (QRTAG, QRTAQ, RTAG and RTQ), and volumes here and in A.4.2 are in MW for MWh."}
  - {clause: ISEM-A.4.2, error: "Table A-5 gives bid 4 a NIV tag of 1. Tables A-4 and A-6 give 0."}
  - {clause: ISEM-A.4.2, error: "The steps take unflagged actions, where the example takes those that NIV tagging left. The step for bids twice says offers."}
  - {clause: ISEM-A.4.2, error: "No step covers a net imbalance of exactly QPAR."}
  - {clause: ISEM-A.5, error: "Multiplying the NIV tag by a PAR tag that began as its copy squares a fractional tag."}
