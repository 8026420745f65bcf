# SEMO's public reports, by their row element. Their times are in UTC, with no offset.

# The acceptances of five minutes: a row for each acceptance and each constraint that bears on it.
PUB_5MinImbalPrcSuppInfo:
  acceptances:
    period_from: {column: StartTime, zone: UTC, part: pricing_period}
    columns:
      unit: ResourceName
      price: PBOA
      mwh: QBOA
      rank: Rank
      so_flag: SoFlag
      non_marginal_flag: NonMarginalFlag
      emergency_flag: EmergencyFlag
    distinct: yes
    ignore: [ROW, TradeDate, EndTime, ParticipantName, ConstraintId, NonEnergyFlags]
  published_tags:
    period_from: {column: StartTime, zone: UTC, part: pricing_period}
    columns:
      rank: Rank
      imbalance_price_flag: ImbalancePriceFlag
      niv_tag: NetImbalanceVolumeTag
      par_tag: PriceAverageReferenceTag
      imbalance_price_tag: ImbalancePriceTag
    distinct: yes
  published_net_imbalances:
    period_from: {column: StartTime, zone: UTC, part: pricing_period}
    columns: {niv_mwh: NetImbalanceVolume}
    distinct: yes

PUB_5MinImbalPrc:
  published_imbalance_prices:
    period_from: {column: StartTime, zone: UTC, part: pricing_period}
    columns: {price_eur_mwh: ImbalancePrice}
    distinct: yes
    ignore:
      - ROW
      - TradeDate
      - EndTime
      - DefaultPriceUsage
      - TotalUnitAvailability
      - DemandControlVolume
      - ShortTermReserveQuantity
      - OperatingReserveRequirement
  published_net_imbalances:
    period_from: {column: StartTime, zone: UTC, part: pricing_period}
    columns: {niv_mwh: NetImbalanceVolume, marginal_price: PMEA}
    distinct: yes
  backup_prices:
    period_from: {column: StartTime, zone: UTC, part: pricing_period}
    columns: {backup_price: MarketBackupPrice, standing_scarcity_price: AdministeredScarcityPrice}
    distinct: yes
  scarcity_prices:
    period_from: {column: StartTime, zone: UTC, part: pricing_period}
    where: {ASPPriceUsage: [Y]}
    columns: {scarcity_price: AdministeredScarcityPrice}
    distinct: yes
  parameters:
    constants: {name: qpar_mwh}
    columns: {value: QPAR}
    distinct: yes

PUB_30MinAvgImbalPrc:
  published_settlement_prices:
    period_from: {column: StartTime, zone: UTC}
    columns: {price_eur_mwh: ImbalanceSettlementPrice}
    distinct: yes
    ignore: [ROW, TradeDate, EndTime]
  published_settlement_imbalances:
    period_from: {column: StartTime, zone: UTC}
    columns: {niv_mwh: NetImbalanceVolume}
    distinct: yes
