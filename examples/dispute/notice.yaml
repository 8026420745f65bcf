# A synthetic dispute, for the case that `dassa example` writes.
type: pricing
reference: P-0001
party: Synthetic Party 1
raised_on: 2027-06-18

trading_day: 2027-06-15
period: 36
service: POR
direction: up
corrections: corrections

details: The all-island requirement was entered as 316 MW, and the one published on the day was 361 MW.
clauses: [SSC 6.4.3, SSC 6.9]
documents: [The published requirements]
counterparties: [The TSOs]
negotiation: 10 Working Days
remedy: Reopen the price and resettle the period.
