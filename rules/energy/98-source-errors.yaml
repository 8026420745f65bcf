# Known faults in the source, and in our copy of it.

source_errors:
  - {clause: ISEM-4.3.7, error: "A block is said to buy or sell below or above its limit, with no word on whether each period or the average must meet it. The rule on linked blocks implies the total."}
  - {clause: ISEM-4.3.8, error: "Our copy has only the captions of Figures 4a to 4c, so no figure of theirs can be tested."}
  - {clause: ISEM-4.3.8, error: "Congestion rent is revenue here, and a difference in price in the glossary."}
  - {clause: ISEM-4.4.7, error: "Trades are called paid-as-bid, but in the example the buyer bids 80 and pays 40, the waiting order's price."}
  - {clause: ISEM-4.7.6, error: "The generator pays the CfD's seller when the price is high. By 4.7.1 it is the seller who pays then, so the generator must be the seller."}
