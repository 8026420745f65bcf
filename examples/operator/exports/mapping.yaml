# How these synthetic exports become tables: see docs/mapping.md.
units:
  files: Register.csv
  columns: {unit: Resource Name, party: Participant, zone: Jurisdiction, technology: Fuel}
  values: {technology: {BESS: storage}}

qualifications:
  files: Register.csv
  columns: {unit: Resource Name, service: Product, qualified_mw: Max MW}
  constants: {direction: up, response: dynamic, ffr_category: ""}

requirements:
  files: Volumes.xml
  columns: {service: Product, required_mw: Minimum, threshold_mw: Threshold}
  period_from: {column: EndTime, zone: UTC, marks: end}
  constants: {direction: up, zone: ALL, response: any, ffr_category: ""}

bids:
  files: bids/BIDS_*.csv
  columns: {bid_id: Ref, unit: Resource Name, service: Product, direction: Dir, submitted_at: Received}
  period_from: {column: Start, marks: start}
  zone: UTC
  values: {direction: {POS: up, NEG: down}}
  constants: {divisible: "true"}
  steps: {price: "Price {n}", cumulative_mw: "MW {n}"}

published_prices:
  files: results/PRICES_*.csv
  columns: {service: Product, direction: Dir, zone: Jurisdiction, price_eur: Clearing Price}
  period_from: {column: Start, zone: UTC, marks: start}
  values: {direction: {POS: up, NEG: down}}
  constants: {response: dynamic, ffr_category: ""}
  latest_by: Version
