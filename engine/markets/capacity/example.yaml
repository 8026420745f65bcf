# A small synthetic case: a transitional auction with nested areas, and three periods of an evening peak.
# MID is on an outage.

tables:
  auction: |
    year_starts,year_ends,price_cap_eur,transitional,requirement_mw
    2027-10-01,2028-09-30,120000,yes,1200

  units: |
    unit,party,technology,clean,area,existing_mw,new_mw,firm_offer_mw,existing_cap_eur,new_cap_eur,max_years
    BASE,Alder,generator,no,,400,0,400,60000,,
    LINK,Birch,interconnector,no,,240,0,240,60000,,
    FLEX,Birch,dsu,yes,EAST,40,0,40,60000,,
    MID,Alder,generator,no,EAST,180,100,180,60000,120000,10
    HYDRO,Cedar,generator,yes,,100,0,100,60000,,
    PEAK,Cedar,generator,no,,200,0,200,60000,,
    TOWN,Damson,generator,no,CITY,90,0,90,60000,,
    OLD,Damson,generator,no,,50,0,50,60000,,

  demand_curve: |
    point,mw,price_eur
    1,900,120000
    2,1200,0

  local_constraints: |
    area,within,required_mw
    EAST,,280
    CITY,EAST,50

  offers: |
    unit,step,capacity,mw,price_eur,flexible,years
    BASE,1,existing,300,0,no,1
    BASE,2,existing,100,20000,yes,1
    LINK,1,existing,240,10000,yes,1
    FLEX,1,existing,40,25000,yes,1
    MID,1,existing,180,30000,no,1
    MID,2,new,100,80000,no,10
    HYDRO,1,existing,100,40000,no,1
    PEAK,1,existing,200,40000,no,1
    TOWN,1,existing,90,54000,yes,1
    OLD,1,existing,50,65000,yes,1

  register: |
    entry,unit,starts_on,ends_on,mw,price_eur
    S1,BASE,2028-01-09,2028-01-15,-20,30000
    S1,TOWN,2028-01-09,2028-01-15,20,30000

  strike_prices: |
    month,strike_eur_mwh
    2028-01,500

  periods: |
    trading_day,period,demand_mwh,imbalance_eur_mwh
    2028-01-12,37,400,300
    2028-01-12,38,540,900
    2028-01-12,39,570,1500

  stop_loss: |
    unit,week_limit_eur,year_limit_eur,week_before_eur,year_before_eur
    LINK,7200000,14400000,0,0
    FLEX,1200000,2400000,0,0
    MID,5400000,10800000,0,10750000
    TOWN,2400000,4800000,0,0

  energy_trades: |
    trading_day,period,unit,sequence,venue,mwh,price_eur_mwh
    2028-01-12,37,BASE,1,DAM,150,450
    2028-01-12,37,BASE,2,IDM,50,620
    2028-01-12,37,HYDRO,1,DAM,50,450
    2028-01-12,37,PEAK,1,BM,100,250
    2028-01-12,37,TOWN,1,BM,45,700
    2028-01-12,38,BASE,1,DAM,150,450
    2028-01-12,38,BASE,2,IDM,50,620
    2028-01-12,38,HYDRO,1,DAM,50,450
    2028-01-12,38,PEAK,1,BM,100,250
    2028-01-12,38,TOWN,1,BM,45,700
    2028-01-12,39,BASE,1,DAM,150,450
    2028-01-12,39,BASE,2,IDM,50,620
    2028-01-12,39,HYDRO,1,DAM,50,450
    2028-01-12,39,PEAK,1,BM,100,250
    2028-01-12,39,TOWN,1,BM,45,700

  performance: |
    trading_day,period,unit,available_mwh,shortfall_mwh
    2028-01-12,37,LINK,110,
    2028-01-12,37,FLEX,,0
    2028-01-12,38,LINK,110,
    2028-01-12,38,FLEX,,0
    2028-01-12,39,LINK,110,
    2028-01-12,39,FLEX,,0

faults:
  - says: "OLD's offer is accepted, though it is above its price cap"
    table: published_offer_status
    where: {unit: OLD}
    set: {status: accepted}
  - says: "TOWN is awarded the clearing price, though its own offer is higher"
    table: published_awards
    where: {unit: TOWN}
    set: {awarded_price_eur: 40000}
  - says: "BASE loses 10 MW that the unconstrained auction scheduled"
    table: published_awards
    where: {unit: BASE, step: 2}
    set: {cleared_mw: 90}
  - says: "MID's obligation in period 37 does not follow demand"
    table: published_obligations
    where: {unit: MID, period: 37}
    set: {obligated_mwh: 90}
  - says: "MID is charged beyond its annual stop-loss limit in period 39"
    table: published_difference_charges
    where: {unit: MID, period: 39, kind: undelivered}
    set: {amount_eur: 85500}
