type: pricing
reference: P-0001
party: Party IE_B
raised_on: 2027-06-18
trading_day: 2027-06-15
period: 35
service: POR
direction: up
corrections: corrections
details: The all-island requirement was entered as 60 MW, and should have been 80 MW.
