# Every numbered section of the Parameters & Scalars paper, in order.

provisions:
  - {clause: PS-1, title: Introduction, not_checkable: "It introduces the consultation and places no duty on anyone."}
  - {clause: PS-1.1, title: Background, not_checkable: "It describes the operators' role and the present tariffs."}
  - {clause: PS-1.2, title: History of the programme, not_checkable: "It lists earlier decisions."}
  - {clause: PS-1.3, title: Purpose of the paper, not_checkable: "It lists the topics consulted on."}
  - {clause: PS-1.4, title: How the proposals were developed, not_checkable: "It names the advisers who took part."}
  - {clause: PS-1.5, title: Structure of the paper, not_checkable: "It lists the chapters."}
  - clause: PS-1.6
    title: Consultation timetable
    not_checkable: "It concerns the consultation, not the running of the market."
  - {clause: PS-2, title: The design recommended in 2024, through: [SSC-5.1, SSC-6.7, SSC-7.1, PS-8.4.1]}
  - {clause: PS-3, title: Qualified volumes, through: [PS-3.2.2]}
  - {clause: PS-3.1, title: Introduction to qualified volumes, through: [PS-3.2.2]}
  - {clause: PS-3.2, title: Least and greatest volumes, through: [PS-3.2.2]}
  - clause: PS-3.2.1
    title: Volume limits under DS3
    not_checkable: It describes the tariff arrangements that DASSA replaces.
  - {clause: PS-3.2.2, title: Proposed volume limits}
  - {clause: PS-3.2.3, title: Reasons for the volume limits, through: [PS-3.2.2, SSC-6.1]}
  - clause: PS-4
    title: Pricing
    through: [PS-4.2.4.2, PS-4.2.5.1, PS-4.2.5.2, PS-4.3.5, PS-4.4.2, PS-4.4.3.1, PS-4.4.4]
  - {clause: PS-4.1, title: Introduction to pricing, through: [PS-4.2.5.1, PS-4.3.5, PS-4.4.4]}
  - {clause: PS-4.2, title: Price cap, through: [PS-4.2.4.2, PS-4.2.5.1, PS-4.2.5.2]}
  - {clause: PS-4.2.1, title: Summary of the cap}
  - clause: PS-4.2.2
    title: Earlier decisions on caps
    not_checkable: It recounts decisions that allow a cap and sets no value.
  - {clause: PS-4.2.3, title: Caps in other markets, not_checkable: "It surveys other markets."}
  - {clause: PS-4.2.4, title: Design of the cap, through: [PS-4.2.4.2, PS-4.2.5.1]}
  - {clause: PS-4.2.4.1, title: "A cap on bids, not on clearing prices", through: [PS-4.2.5.1]}
  - {clause: PS-4.2.4.2, title: Costs and market power behind the cap}
  - {clause: PS-4.2.4.3, title: Sharing the cap among services, through: [PS-4.2.5.1]}
  - {clause: PS-4.2.5, title: Value of the cap, through: [PS-4.2.5.1, PS-4.2.5.2]}
  - {clause: PS-4.2.5.1, title: Bid price caps}
  - {clause: PS-4.2.5.2, title: Revising the cap}
  - {clause: PS-4.3, title: Price floor, through: [PS-4.3.5]}
  - {clause: PS-4.3.1, title: Summary of the floor, through: [PS-4.3.5]}
  - {clause: PS-4.3.2, title: Background to the floor, not_checkable: "It notes that no earlier paper set a floor."}
  - {clause: PS-4.3.3, title: Floors in other markets, not_checkable: "It surveys other markets."}
  - {clause: PS-4.3.4, title: Design of the floor, through: [PS-4.3.5]}
  - clause: PS-4.3.4.1
    title: Why bids need not be negative
    not_checkable: It is economic argument for the floor in 4.3.5.
  - clause: PS-4.3.4.2
    title: Why the floor is not above zero
    not_checkable: It reports the advisers' cost analysis.
  - {clause: PS-4.3.5, title: Bid price floor}
  - {clause: PS-4.4, title: Scarcity price, through: [PS-4.4.2, PS-4.4.3.1, PS-4.4.4]}
  - {clause: PS-4.4.1, title: Summary of the scarcity price, through: [PS-4.4.3.1, PS-4.4.4, PS-7.2.2]}
  - {clause: PS-4.4.2, title: Decisions on scarcity}
  - {clause: PS-4.4.3, title: Design of the scarcity price, through: [PS-4.4.3.1]}
  - {clause: PS-4.4.3.1, title: Scarcity trigger and formula}
  - {clause: PS-4.4.4, title: Proposed scarcity price}
  - {clause: PS-5, title: Bidding, through: [PS-5.2.2, PS-5.3.2, PS-5.4.2, PS-5.5.2]}
  - {clause: PS-5.1, title: Introduction to bidding, through: [PS-5.2.2, PS-5.3.2, PS-5.4.2, PS-5.5.2]}
  - {clause: PS-5.2, title: Number of price-quantity pairs, through: [PS-5.2.2]}
  - {clause: PS-5.2.1, title: Pairs must increase}
  - {clause: PS-5.2.2, title: At most ten pairs}
  - clause: PS-5.2.3
    title: Reasons for ten pairs
    not_checkable: It compares the limit with those of the energy markets.
  - {clause: PS-5.3, title: Price step, through: [PS-5.3.2]}
  - {clause: PS-5.3.1, title: Background to the price step, through: [PS-5.3.2]}
  - {clause: PS-5.3.2, title: Smallest price step}
  - clause: PS-5.3.3
    title: Reasons for the price step
    not_checkable: It compares the step with those of other markets.
  - {clause: PS-5.4, title: Volume step, through: [PS-5.4.2]}
  - {clause: PS-5.4.1, title: Background to the volume step, through: [PS-5.4.2]}
  - {clause: PS-5.4.2, title: Smallest volume step}
  - clause: PS-5.4.3
    title: "Reasons for the volume step, and summary of bid form"
    through: [PS-5.2.2, PS-5.3.2, PS-5.4.2]
  - {clause: PS-5.5, title: Bidding window, through: [PS-5.5.2]}
  - {clause: PS-5.5.1, title: Gate closure}
  - {clause: PS-5.5.2, title: Gate opening}
  - {clause: PS-5.5.3, title: Reasons for the window, through: [PS-5.5.1, PS-5.5.2]}
  - clause: PS-6
    title: Matching in secondary trading
    through: [PS-6.2.2, PS-6.3.1, PS-6.3.3.1, PS-6.3.4.2, PS-6.3.4.3, PS-6.3.4.4, PS-6.3.4.5, PS-6.3.4.6]
  - {clause: PS-6.1, title: Introduction to matching, through: [PS-6.2.2, PS-6.3.2]}
  - {clause: PS-6.2, title: Batch schedule, through: [PS-6.2.2]}
  - {clause: PS-6.2.1, title: "Buy and sell orders, and the choice of batches", through: [PS-6.2.2, SSC-7.3.3]}
  - {clause: PS-6.2.2, title: Batch times and order terms}
  - {clause: PS-6.2.3, title: Reasons for the schedule, through: [PS-6.2.2, SSC-7.2]}
  - clause: PS-6.3
    title: Clearing and pricing a batch
    through: [PS-6.3.1, PS-6.3.3.1, PS-6.3.4.2, PS-6.3.4.3, PS-6.3.4.4, PS-6.3.4.5, PS-6.3.4.6]
  - {clause: PS-6.3.1, title: A traded order keeps its DASSA price}
  - {clause: PS-6.3.2, title: The two ways to match}
  - {clause: PS-6.3.3, title: Simple matching, through: [PS-6.3.3.1]}
  - {clause: PS-6.3.3.1, title: "Conditions, order and price of simple matching"}
  - {clause: PS-6.3.3.2, title: Merits of simple matching, not_checkable: "It weighs the option and sets no rule."}
  - clause: PS-6.3.4
    title: Matching by optimisation
    through: [PS-6.3.4.2, PS-6.3.4.3, PS-6.3.4.4, PS-6.3.4.5, PS-6.3.4.6]
  - {clause: PS-6.3.4.1, title: Outline of the optimisation}
  - {clause: PS-6.3.4.2, title: Greatest welfare}
  - {clause: PS-6.3.4.3, title: "Balance, quality and minimums"}
  - {clause: PS-6.3.4.4, title: Price with divisible orders}
  - {clause: PS-6.3.4.5, title: Price with non-divisible orders}
  - {clause: PS-6.3.4.6, title: The four pricing cases}
  - clause: PS-6.3.4.7
    title: "Merits of optimisation, and summary of matching"
    through: [PS-6.2.2, PS-6.3.3.1, PS-6.3.4.2]
  - {clause: PS-7, title: Volume insufficiency, through: [PS-7.2.1, PS-7.2.2, PS-7.2.3]}
  - {clause: PS-7.1, title: Introduction to insufficiency, through: [PS-7.2.2]}
  - {clause: PS-7.2, title: Insufficiency threshold, through: [PS-7.2.1, PS-7.2.2, PS-7.2.3]}
  - {clause: PS-7.2.1, title: Decisions on filling a deficit}
  - {clause: PS-7.2.2, title: "The threshold, and trading in scarcity"}
  - {clause: PS-7.2.3, title: Reasons for the threshold}
  - clause: PS-8
    title: Commitments and incentives
    through: [PS-8.2.2, PS-8.4.1, PS-8.4.2, PS-8.4.3, PS-8.5.1, PS-8.6.1, PS-8.6.1.1, PS-8.6.2, PS-8.7.1, PS-8.7.4,
      PS-8.8.1, PS-8.8.3.1, PS-8.8.3.2, PS-8.8.3.3, PS-8.8.6, PS-8.9.2.2, PS-8.9.2.3, PS-8.9.2.4, PS-8.9.2.5,
      PS-8.9.2.7, PS-8.9.2.8, PS-8.9.5, PS-8.10]
  - {clause: PS-8.1, title: Introduction to commitments, through: [PS-8.4.2, PS-8.4.3]}
  - {clause: PS-8.2, title: Earlier recommendations and decisions, through: [PS-8.2.2]}
  - {clause: PS-8.2.1, title: The operators' 2024 recommendations, through: [PS-8.2.2, PS-8.4.2, PS-8.4.3]}
  - {clause: PS-8.2.2, title: No payment for a lapsed order}
  - {clause: PS-8.3, title: Incentives in other markets, not_checkable: "It surveys other markets."}
  - {clause: PS-8.4, title: Outline of the incentives, through: [PS-8.4.1, PS-8.4.2, PS-8.4.3]}
  - {clause: PS-8.4.1, title: Which volumes each incentive bears on}
  - {clause: PS-8.4.2, title: Confirmation at gate closure}
  - {clause: PS-8.4.3, title: Availability and delivery after gate closure}
  - {clause: PS-8.5, title: Ranking of the incentives, through: [PS-8.5.1]}
  - {clause: PS-8.5.1, title: Unavailability should cost more than a lapse}
  - {clause: PS-8.5.2, title: Failing to deliver should cost most}
  - {clause: PS-8.6, title: When compensation is owed, through: [PS-8.6.1, PS-8.6.1.1, PS-8.6.2]}
  - {clause: PS-8.6.1, title: Compensation with exemptions}
  - {clause: PS-8.6.1.1, title: Reasons for the exemptions}
  - {clause: PS-8.6.2, title: Compensation on every lapse}
  - clause: PS-8.6.2.1
    title: Objections to having no exemptions
    not_checkable: It gives the operators' view of an option and sets no rule.
  - {clause: PS-8.7, title: Value of compensation, through: [PS-8.7.1, PS-8.7.4]}
  - {clause: PS-8.7.1, title: Options for valuing compensation}
  - clause: PS-8.7.2
    title: How each option bears on a holder
    not_checkable: It analyses incentives and sets no rule.
  - {clause: PS-8.7.3, title: Scoring the options, through: [PS-8.7.4]}
  - {clause: PS-8.7.4, title: Compensation from the adjusted price}
  - {clause: PS-8.8, title: Availability incentives, through: [PS-8.8.1, PS-8.8.3.1, PS-8.8.3.2, PS-8.8.3.3, PS-8.8.6]}
  - {clause: PS-8.8.1, title: Unavailable volume and its exemptions}
  - {clause: PS-8.8.2, title: Options for an availability incentive}
  - {clause: PS-8.8.3, title: The availability scalar option, through: [PS-8.8.3.1, PS-8.8.3.2, PS-8.8.3.3]}
  - {clause: PS-8.8.3.1, title: Availability factor}
  - {clause: PS-8.8.3.2, title: Monthly weights for availability}
  - {clause: PS-8.8.3.3, title: Availability scalar}
  - clause: PS-8.8.3.4
    title: Reasons to prefer the availability scalar
    not_checkable: It argues for the preferred option and adds no rule.
  - clause: PS-8.8.4
    title: Exclusion for unavailability
    not_checkable: >
      The option is not preferred, and the paper gives no trigger or length of exclusion by which to check it.
  - {clause: PS-8.8.4.1, title: Benefits of exclusion, not_checkable: "It weighs the option and sets no rule."}
  - {clause: PS-8.8.4.2, title: Drawbacks of exclusion, not_checkable: "It weighs the option and sets no rule."}
  - clause: PS-8.8.5
    title: De-rating for unavailability
    not_checkable: >
      The option is not preferred, and the paper gives no trigger or de-rating factor by which to check it.
  - {clause: PS-8.8.5.1, title: Benefits of de-rating, not_checkable: "It weighs the option and sets no rule."}
  - {clause: PS-8.8.5.2, title: Drawbacks of de-rating, not_checkable: "It weighs the option and sets no rule."}
  - {clause: PS-8.8.6, title: One-off availability penalty}
  - clause: PS-8.8.6.1
    title: Benefits of the availability penalty
    not_checkable: It weighs the option and sets no rule.
  - clause: PS-8.8.6.2
    title: "Drawbacks of the availability penalty, and summary of the options"
    through: [PS-8.8.1, PS-8.8.2, PS-8.8.3.3, PS-8.8.6]
  - clause: PS-8.9
    title: Delivery incentives
    through: [PS-8.9.2.2, PS-8.9.2.3, PS-8.9.2.4, PS-8.9.2.5, PS-8.9.2.7, PS-8.9.2.8, PS-8.9.5]
  - {clause: PS-8.9.1, title: Options for a delivery incentive}
  - clause: PS-8.9.2
    title: The event scalar option
    through: [PS-8.9.2.2, PS-8.9.2.3, PS-8.9.2.4, PS-8.9.2.5, PS-8.9.2.7, PS-8.9.2.8]
  - {clause: PS-8.9.2.1, title: Outline of the event scalar, through: [PS-8.9.2.2, PS-8.9.2.3, PS-8.9.2.7]}
  - {clause: PS-8.9.2.2, title: Parts of the event scalar}
  - clause: PS-8.9.2.3
    title: Monthly incident factor
    not_implemented: >
      Each incident's score is taken as given. Working it out from metered response needs the methods of the DS3
      protocol, which is not among the sources. The volume on which it was scored is checked.
  - {clause: PS-8.9.2.4, title: Monthly weights for incidents}
  - {clause: PS-8.9.2.5, title: Event scalar}
  - clause: PS-8.9.2.6
    title: Reasons to prefer the event scalar
    not_checkable: It argues for the preferred option and adds no rule.
  - {clause: PS-8.9.2.7, title: The event scalar applies to top-up volume}
  - {clause: PS-8.9.2.8, title: Volume to which the event scalar applies}
  - clause: PS-8.9.3
    title: Exclusion for failing to deliver
    not_checkable: >
      The option is not preferred, and the paper gives no trigger or length of exclusion by which to check it.
  - clause: PS-8.9.4
    title: De-rating for failing to deliver
    not_checkable: >
      The option is not preferred, and the paper gives no trigger or de-rating factor by which to check it.
  - {clause: PS-8.9.5, title: One-off delivery penalty}
  - clause: PS-8.9.5.1
    title: Benefits of the delivery penalty
    not_checkable: It weighs the option and sets no rule.
  - clause: PS-8.9.5.2
    title: "Drawbacks of the delivery penalty, and summary of the options"
    through: [PS-8.9.1, PS-8.9.2.5, PS-8.9.2.7, PS-8.9.5]
  - {clause: PS-8.10, title: Grace period for storage}
  - {clause: PS-9, title: Bundles of services, through: [PS-9.4, PS-9.5]}
  - {clause: PS-9.1, title: Introduction to bundles, through: [PS-9.5]}
  - clause: PS-9.2
    title: Kinds of bundle
    not_checkable: It describes what the design could allow; 9.5 says what is bought.
  - {clause: PS-9.3, title: No explicit bundles, through: [PS-9.5]}
  - {clause: PS-9.4, title: No implicit bundles}
  - {clause: PS-9.5, title: Each service is bought on its own}
  - {clause: PS-10, title: Value function for quality, through: [PS-10.2.1, PS-10.2.2]}
  - {clause: PS-10.1, title: Purpose of the value function, through: [PS-10.2.2, SSC-6.8.2]}
  - {clause: PS-10.2, title: The quality value function, through: [PS-10.2.1, PS-10.2.2]}
  - {clause: PS-10.2.1, title: Products that have a dynamic minimum}
  - {clause: PS-10.2.2, title: A value function of zero}
  - {clause: PS-10.2.3, title: Reasons for a value of zero, through: [PS-10.2.2]}
  - {clause: PS-11, title: Top-up mechanism, through: [PS-11.2.1, PS-11.2.2, PS-11.2.3]}
  - {clause: PS-11.1, title: Background to RAD, not_checkable: "It recounts the consultation on RAD."}
  - {clause: PS-11.2, title: Open points on RAD, through: [PS-11.2.1, PS-11.2.2, PS-11.2.3]}
  - {clause: PS-11.2.1, title: RAD default price}
  - {clause: PS-11.2.2, title: Threshold for running RAD}
  - {clause: PS-11.2.3, title: Delivery incentive in RAD}
  - clause: PS-11.3
    title: Timetable for deciding on RAD
    not_checkable: "It concerns the decision process, not the running of the market."
  - {clause: PS-12, title: Fallback, through: [PS-12.1, PS-12.2, PS-12.4.1, PS-12.5]}
  - {clause: PS-12.1, title: Summary of the fallback}
  - {clause: PS-12.2, title: When the fallback applies}
  - {clause: PS-12.3, title: Fallbacks in other markets, not_checkable: "It surveys other markets."}
  - {clause: PS-12.4, title: Design of the fallback, through: [PS-12.4.1]}
  - {clause: PS-12.4.1, title: The two kinds of failure}
  - clause: PS-12.5
    title: Settlement by RAD or by tariff
    not_checkable: >
      The tariffs are to be based on the long-run marginal cost of a battery that gives only reserve. The paper gives
      no figure or formula, so they are taken as given.
  - {clause: PS-13, title: Next steps, not_checkable: "It concerns the consultation, not the running of the market."}
  - {clause: PS-14, title: Appendices, through: [PS-14.1.3, PS-14.2.2, PS-14.2.3, PS-14.3.1, PS-14.3.2, PS-14.3.3]}
  - {clause: PS-14.1, title: Examples of trade prices, through: [PS-6.3.4.6, PS-14.1.3]}
  - {clause: PS-14.1.1, title: "Table A-1: all orders divisible", through: [PS-6.3.4.2, PS-6.3.4.4, PS-6.3.4.6]}
  - {clause: PS-14.1.2, title: "Table A-2: non-divisible orders, all in merit", through: [PS-6.3.4.2, PS-6.3.4.6]}
  - {clause: PS-14.1.3, title: "Table A-3: no one price suits all"}
  - {clause: PS-14.1.4, title: "Table A-4: a range of prices", through: [PS-6.3.4.5, PS-6.3.4.6]}
  - {clause: PS-14.2, title: Examples of trading in scarcity, through: [PS-14.2.2, PS-14.2.3]}
  - {clause: PS-14.2.1, title: "Table B-1: a TSO order, optimised"}
  - {clause: PS-14.2.2, title: "Table B-2: a TSO order, simply matched"}
  - {clause: PS-14.2.3, title: "Tables B-3 and B-4: a TSO order over two batches"}
  - {clause: PS-14.3, title: Examples of scarcity pricing, through: [PS-14.3.1, PS-14.3.2, PS-14.3.3]}
  - {clause: PS-14.3.1, title: "Table C-1: dynamic response is short"}
  - {clause: PS-14.3.2, title: "Table C-2: a slower FFR sub-category is short"}
  - {clause: PS-14.3.3, title: "Table C-3: one zone is short"}
  - {clause: PS-14.3.4, title: "Table C-4: the island is short", through: [PS-4.4.3.1, PS-7.2.2]}
