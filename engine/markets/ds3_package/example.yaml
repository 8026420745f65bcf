# A small synthetic auction, with two trading periods under its contracts.

tables:
  package_bids: |
    bidder,bid_id,amount,service,quantity,availability
    Ash,A1,90,POR,20,0.8
    Ash,A1,90,SOR,30,0.8
    Ash,A2,150,POR,40,0.75
    Ash,A2,150,SOR,40,0.75
    Ash,A2,150,RM8,60,0.9
    Birch,B1,70,POR,20,0.95
    Birch,B1,70,SOR,20,0.95
    Birch,B2,45,POR,10,1
    Birch,B2,45,SOR,10,1
    Cedar,C1,60,SOR,30,0.5
    Cedar,C1,60,RM8,50,0.9
    Cedar,C2,30,RM8,50,0.9
    Damson,D1,130,POR,30,0.7
    Damson,D1,130,SOR,30,0.7
    Damson,D1,130,RM8,40,0.8
    Damson,D2,95,POR,45,0.7

  volume_requirements: |
    service,quantity,tariff,max_quantity,basis,horizon_hours
    POR,95,4,50,reserve,
    SOR,110,3,50,reserve,
    RM8,90,1,,ramping,8

  capabilities: |
    bidder,service,capability
    Ash,POR,40
    Ash,SOR,40
    Ash,RM8,60
    Birch,POR,20
    Birch,SOR,20
    Cedar,SOR,30
    Cedar,RM8,50
    Damson,POR,30
    Damson,SOR,30
    Damson,RM8,40
    Link,POR,100
    Link,SOR,100

  providers: |
    bidder,technology,max_mw,min_mw,start_hours,energy_cost,start_cost
    Ash,conventional,200,80,4,60,400
    Birch,storage,20,0,0,,
    Cedar,conventional,100,30,1,85,150
    Damson,conventional,150,60,10,55,900
    Link,interconnector,500,,,,

  positions: |
    bidder,trading_day,period,market_mw,dispatch_mw,energy_price
    Ash,2027-06-15,35,190,160,95
    Birch,2027-06-15,35,0,0,95
    Cedar,2027-06-15,35,60,60,95
    Damson,2027-06-15,35,150,120,95
    Link,2027-06-15,35,300,300,95
    Ash,2027-06-15,36,0,80,40
    Birch,2027-06-15,36,15,15,40
    Cedar,2027-06-15,36,0,0,40
    Damson,2027-06-15,36,0,0,40
    Link,2027-06-15,36,480,480,40

faults:
  - says: "The price of POR is 0.25 too high."
    table: published_clearing_prices
    where: {service: POR}
    add: {price: 0.25}
  - says: "Link is paid 10 EUR too much for SOR in period 36."
    table: published_payments
    where: {bidder: Link, period: 36, service: SOR}
    add: {amount: 10}
  - says: "Ash makes no DEC offer in period 35, though it owes one."
    table: published_offers
    where: {bidder: Ash, period: 35, kind: dec}
    remove: yes
