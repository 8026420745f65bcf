# A synthetic hour. Its first five minutes hold the figures of the guide's worked example.
# The supplier takes what the generators add.

tables:
  parameters: |
    name,value
    qpar_mwh,20

  acceptances: |
    trading_day,period,pricing_period,unit,price,mwh,so_flag,non_marginal_flag,eligible_mwh
    2027-06-15,36,1,GU_A,100,20,0,1,20
    2027-06-15,36,1,GU_A,90,40,0,1,40
    2027-06-15,36,1,GU_B,80,2,1,1,2
    2027-06-15,36,1,GU_B,70,10,1,1,10
    2027-06-15,36,1,GU_C,60,15,0,1,15
    2027-06-15,36,1,GU_B,50,10,1,1,10
    2027-06-15,36,1,GU_B,40,5,1,1,5
    2027-06-15,36,1,GU_C,30,10,1,0,10
    2027-06-15,36,1,GU_C,20,20,1,0,20
    2027-06-15,36,1,GU_D,50,-10,1,1,-10
    2027-06-15,36,1,GU_E,40,-20,0,1,-20
    2027-06-15,36,1,GU_D,30,-3,1,1,-3
    2027-06-15,36,1,GU_E,20,-20,1,0,-20
    2027-06-15,36,1,GU_E,10,-20,0,1,-20
    2027-06-15,36,1,GU_D,5,-10,1,1,-10
    2027-06-15,36,2,GU_B,80,12,1,1,12
    2027-06-15,36,2,GU_B,70,15,1,1,15
    2027-06-15,36,2,GU_E,40,-5,0,1,-5
    2027-06-15,36,3,GU_A,90,8,0,1,8
    2027-06-15,36,3,GU_E,40,-8,0,1,-8
    2027-06-15,36,4,GU_A,90,5,0,1,5
    2027-06-15,36,4,GU_D,30,-12,1,1,-12
    2027-06-15,36,4,GU_E,10,-20,0,1,-20
    2027-06-15,36,4,GU_E,40,-6,1,0,-6
    2027-06-15,36,5,GU_A,90,5,0,1,5
    2027-06-15,36,5,GU_D,30,-12,1,1,-12
    2027-06-15,36,5,GU_E,10,-20,0,1,-20
    2027-06-15,36,5,GU_E,40,-6,1,0,-6
    2027-06-15,36,6,GU_B,80,12,1,1,12
    2027-06-15,36,6,GU_B,70,15,1,1,15
    2027-06-15,36,6,GU_E,40,-5,0,1,-5
    2027-06-15,37,1,GU_B,80,12,1,1,12
    2027-06-15,37,1,GU_B,70,15,1,1,15
    2027-06-15,37,1,GU_E,40,-5,0,1,-5
    2027-06-15,37,2,GU_B,80,12,1,1,12
    2027-06-15,37,2,GU_B,70,15,1,1,15
    2027-06-15,37,2,GU_E,40,-5,0,1,-5
    2027-06-15,37,3,GU_B,80,12,1,1,12
    2027-06-15,37,3,GU_B,70,15,1,1,15
    2027-06-15,37,3,GU_E,40,-5,0,1,-5
    2027-06-15,37,4,GU_B,80,12,1,1,12
    2027-06-15,37,4,GU_B,70,15,1,1,15
    2027-06-15,37,4,GU_E,40,-5,0,1,-5
    2027-06-15,37,5,GU_B,80,12,1,1,12
    2027-06-15,37,5,GU_B,70,15,1,1,15
    2027-06-15,37,5,GU_E,40,-5,0,1,-5
    2027-06-15,37,6,GU_B,80,12,1,1,12
    2027-06-15,37,6,GU_B,70,15,1,1,15
    2027-06-15,37,6,GU_E,40,-5,0,1,-5

  backup_prices: |
    trading_day,period,pricing_period,backup_price
    2027-06-15,36,3,55

  scarcity_prices: |
    trading_day,period,pricing_period,scarcity_price,strike_price,price_cap,reserve_short_mw,restore_hours
    2027-06-15,37,6,650,500,3000,40,2

  positions: |
    trading_day,period,unit,party,metered_mwh,ex_ante_mwh
    2027-06-15,36,GU_A,Alder,278,200
    2027-06-15,36,GU_B,Alder,281,200
    2027-06-15,36,GU_C,Birch,245,200
    2027-06-15,36,GU_D,Birch,153,200
    2027-06-15,36,GU_E,Cedar,70,200
    2027-06-15,36,SU_F,Damson,-1027,-1000
    2027-06-15,37,GU_A,Alder,200,200
    2027-06-15,37,GU_B,Alder,362,200
    2027-06-15,37,GU_C,Birch,200,200
    2027-06-15,37,GU_D,Birch,200,200
    2027-06-15,37,GU_E,Cedar,170,200
    2027-06-15,37,SU_F,Damson,-1132,-1000

faults:
  - says: "period 36: the first five minutes are priced at the marginal action, not at the average over QPAR"
    table: published_imbalance_prices
    where: {period: 36, pricing_period: 1}
    set: {price_eur_mwh: 80.00}
  - says: "period 37: the settlement price is 10 EUR/MWh too high"
    table: published_settlement_prices
    where: {period: 37}
    add: {price_eur_mwh: 10}
  - says: "period 36: the premium of GU_A is 100 EUR short"
    table: published_payments
    where: {period: 36, unit: GU_A, kind: premium}
    add: {amount_eur: -100}
