# A synthetic day. Its first intraday book and its contracts hold the figures of the guide's examples.

tables:
  auction_orders: |
    trading_day,auction,period,unit,order_id,party,zone,side,order_type,step,price,mwh,assumed_mwh
    2027-06-15,DAM,17,U_WIND,WIND,Alder,SEM,sell,simple,1,0,100,
    2027-06-15,DAM,18,U_WIND,WIND,Alder,SEM,sell,simple,1,0,400,
    2027-06-15,DAM,19,U_WIND,WIND,Alder,SEM,sell,simple,1,0,50,
    2027-06-15,DAM,17,U_GAS,GAS,Birch,SEM,sell,simple,1,45,300,
    2027-06-15,DAM,18,U_GAS,GAS,Birch,SEM,sell,simple,1,30,300,
    2027-06-15,DAM,19,U_GAS,GAS,Birch,SEM,sell,simple,1,70,300,
    2027-06-15,DAM,19,U_PEAK,PEAK,Birch,SEM,sell,simple,1,120,100,
    2027-06-15,DAM,17,U_HOMES,HOMES,Cedar,SEM,buy,simple,1,500,350,
    2027-06-15,DAM,18,U_HOMES,HOMES,Cedar,SEM,buy,simple,1,500,500,
    2027-06-15,DAM,19,U_HOMES,HOMES,Cedar,SEM,buy,simple,1,500,480,
    2027-06-15,DAM,17,U_GB_GEN,GB_GEN,Damson,GB,sell,simple,1,40,550,
    2027-06-15,DAM,18,U_GB_GEN,GB_GEN,Damson,GB,sell,simple,1,45,600,
    2027-06-15,DAM,19,U_GB_GEN,GB_GEN,Damson,GB,sell,simple,1,50,900,
    2027-06-15,DAM,17,U_GB_LOAD,GB_LOAD,Elm,GB,buy,simple,1,500,500,
    2027-06-15,DAM,18,U_GB_LOAD,GB_LOAD,Elm,GB,buy,simple,1,500,500,
    2027-06-15,DAM,19,U_GB_LOAD,GB_LOAD,Elm,GB,buy,simple,1,500,500,
    2027-06-15,DAM,18,U_START,START,Alder,SEM,sell,block,1,55,20,20
    2027-06-15,DAM,19,U_START,START,Alder,SEM,sell,block,1,55,20,20
    2027-06-15,DAM,19,U_RUN_ON,RUN_ON,Alder,SEM,sell,block,1,40,10,10
    2027-06-15,DAM,17,U_EARLY,EARLY,Birch,SEM,sell,block,1,42,30,0
    2027-06-15,DAM,19,U_LATE,LATE,Birch,SEM,sell,block,1,42,30,30
    2027-06-15,DAM,17,U_COAL,COAL,Birch,SEM,sell,complex,1,25,40,40
    2027-06-15,DAM,18,U_COAL,COAL,Birch,SEM,sell,complex,1,25,50,50
    2027-06-15,DAM,19,U_COAL,COAL,Birch,SEM,sell,complex,1,25,60,60

  order_conditions: |
    trading_day,auction,order_id,parent_id,exclusive_group,fixed_eur,variable_eur_mwh,increase_mwh
    2027-06-15,DAM,RUN_ON,START,,,,
    2027-06-15,DAM,EARLY,,HYDRO,,,
    2027-06-15,DAM,LATE,,HYDRO,,,
    2027-06-15,DAM,COAL,,,2000,30,20

  capacities: |
    trading_day,auction,period,sem_to_gb_mw,gb_to_sem_mw
    2027-06-15,DAM,17,100,100
    2027-06-15,DAM,18,100,100
    2027-06-15,DAM,19,100,100

  intraday_orders: |
    order_id,trading_day,period,unit,party,side,price,mwh,submitted_at,peak_mwh,good_till,restriction
    ID1,2027-06-15,35,U_ALDER,Alder,sell,50,10,2027-06-14T16:00:00,,,
    ID2,2027-06-15,35,U_BIRCH,Birch,sell,40,20,2027-06-14T16:00:01,,,
    ID3,2027-06-15,35,U_CEDAR,Cedar,buy,80,20,2027-06-14T16:01:00,,,
    ID4,2027-06-15,36,U_ALDER,Alder,sell,60,30,2027-06-14T16:02:00,10,,
    ID5,2027-06-15,36,U_BIRCH,Birch,sell,60,10,2027-06-14T16:03:00,,2027-06-14T17:00:00,
    ID6,2027-06-15,36,U_CEDAR,Cedar,buy,65,50,2027-06-14T16:04:00,,,fill_or_kill
    ID7,2027-06-15,36,U_CEDAR,Cedar,buy,65,25,2027-06-14T16:05:00,,,immediate_or_cancel

  cfds: |
    contract_id,seller,buyer,market,strike_price,mwh,trading_day,period
    CFD1,Birch,Cedar,DAM,40,10,2027-06-15,17
    CFD1,Birch,Cedar,DAM,40,10,2027-06-15,18
    CFD1,Birch,Cedar,DAM,40,10,2027-06-15,19

  ftrs: |
    contract_id,holder,from_zone,mw,loss_factor,trading_day,period
    FTR1,Birch,SEM,10,0,2027-06-15,17
    FTR1,Birch,SEM,10,0,2027-06-15,18
    FTR1,Birch,SEM,10,0,2027-06-15,19

faults:
  - says: "hour 19: the SEM price is set by an offer that is not accepted"
    table: published_auction_prices
    where: {period: 19, zone: SEM}
    set: {price_eur_mwh: 120.00}
  - says: "the complex order COAL is accepted below its minimum income"
    table: order_conditions
    where: {order_id: COAL}
    set: {fixed_eur: 4000}
  - says: "period 35: the intraday order ID3 pays its own price, not that of the waiting offer"
    table: published_intraday_trades
    where: {buy_order_id: ID3}
    set: {price: 80.00}
  - says: "hour 19: the holder of FTR1 is charged for a negative spread"
    table: published_ftr_payments
    where: {period: 19}
    set: {amount_eur: -200.00}
