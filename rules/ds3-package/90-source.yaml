# What `dassa rules prove` shows, each section of the source that is in range, and the faults found in it.

properties:
  - id: dispatch-never-lowers-availability
    clause: DS3-2.1
    title: Outside an outage, the TSOs' dispatch never leaves less available than the market position does
    for_each: payment
    given: {outage: false}
    claim: available >= at_market
  - id: pay-stays-within-the-contract
    clause: DS3-2.3
    title: No provider is paid for more than its contract
    for_each: payment
    claim: 0 <= paid_volume <= contracted
  - id: realisable-stays-within-capability
    clause: DS3-2.1
    title: The realisable volume lies between zero and the capability
    for_each: service_position
    claim: 0 <= realisable <= capability
  - id: a-dec-offer-restores-the-reserve
    clause: DS3-3.3
    title: Taking the whole of a required DEC offer leaves headroom for the contracted reserve
    for_each: required_offer
    given: {kind: dec, technology: conventional, outage: false}
    assume: 0 < reserve * one_mw <= max_mw
    claim: max_mw - (market_mw - owed_mw) >= reserve * one_mw
  - id: an-interconnector-keeps-to-the-cap
    clause: DS3-8
    title: An interconnector holds no more than a cap of 50 or its capability
    for_each: price_taker
    given: {max_quantity: 50}
    claim: taken <= min(capability, max_quantity)

provisions:
  - {clause: DS3-2, title: Payment basis, through: [DS3-2.1, DS3-2.3]}
  - {clause: DS3-2.1, title: What counts as available}
  - {clause: DS3-2.2, title: Links with other markets, not_checkable: It discusses how providers may behave and lays down no rule.}
  - {clause: DS3-2.3, title: Payments to winners and losers}
  - {clause: DS3-3.3, title: Contingent commitment}
  - {clause: DS3-5, title: Bidding parameters, through: [DS3-5.1, DS3-5.2, DS3-5.4]}
  - {clause: DS3-5.1, title: Quantities}
  - {clause: DS3-5.2, title: Bid amounts}
  - {clause: DS3-5.3, title: Bidding incentives}
  - {clause: DS3-5.4, title: Bidding restrictions}
  - {clause: DS3-6, title: Winners and prices, through: [DS3-6.2, DS3-6.3, DS3-6.4]}
  - {clause: DS3-6.1, title: Why bids are not stacked}
  - {clause: DS3-6.2, title: Winner determination}
  - {clause: DS3-6.3, title: Price determination}
  - {clause: DS3-6.4, title: The failed auction}
  - {clause: DS3-7, title: Contracts for new investment}
  - {clause: DS3-8, title: Interconnectors}

source_errors:
  - {clause: DS3-2.3, error: "A unit brought down from Q to Q - Rmax is said to be paid for a reserve of Q - Rmax. Its reserve is Rmax."}
  - {clause: DS3-5.2, error: "Box 4 bids 10 units of each service, but its prices are those for the whole 10. It also says that a lower amount is less competitive, where it is more so."}
  - {clause: DS3-5.4, error: "It forbids bids for one package at different availabilities, which 2.3 and 5.3 rely on."}
  - {clause: DS3-5.4, error: "Footnote 68 would bar a higher availability for 10 MW than for 20 MW. Its own example and its reason support the reverse."}
  - {clause: DS3-6.2, error: "The example adds unit prices, to 25 and 28, where the amounts add up to 110 and 140. The winners stand."}
  - {clause: DS3-6.2, error: "Footnote 72 has two unhappy losers at a price of 14. With the winners chosen the price must be at least 15, and at 14 those losers break even."}
  - {clause: DS3-6.3, error: "In the POR and SOR example the first step's range of sums starts at 0.5, not 1. The final prices stand."}
  - {clause: DS3-6.3, error: "The third step's programme drops the condition that winners earn their amounts, and states revenue without availabilities. The prose picks among the second step's answers, which is followed here."}
  - {clause: DS3-6.3, error: "The first step's last condition has the amount inside the bracket that prices multiply, and the second step's first uses a losing bid's availability for the winning bid."}
  - {clause: DS3-7, error: "The table of outcomes labels years 4 to 8 of the third outcome as C's. They are D's."}
  - {clause: DS3-8, error: "Other interconnectors are given the higher of their capability and the cap, though the cap is said to bind."}
