<?xml version="1.0" encoding="UTF-8"?>
<Report Name="Synthetic volumes">
  <Volume Product="POR" EndTime="2027-10-30T16:00:00" Minimum="60" Threshold="10"/>
  <Volume Product="POR" EndTime="2027-10-31T23:00:00" Minimum="60" Threshold="10"/>
</Report>
