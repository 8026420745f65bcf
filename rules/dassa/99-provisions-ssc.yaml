# Every numbered section of the System Services Code, in order.

provisions:
  - {clause: SSC-1.1, title: Review history, not_checkable: "It is an empty sign-off table."}
  - {clause: SSC-1.2, title: Change history, not_checkable: "It lists changes between drafts."}
  - {clause: SSC-1.3, title: Related documents, not_checkable: "It is an empty table."}
  - {clause: SSC-1.4, title: Copyright notice, not_checkable: "It concerns the document, not the market."}
  - {clause: SSC-2, title: Overview, not_checkable: "It introduces the Code; its duties are set out in later chapters."}
  - clause: SSC-2.1
    title: Background
    not_implemented: >
      It recalls EU floors for buying at most a day ahead: 40% of standard balancing products and 30% of all
      balancing capacity. Volumes bought by each route could check them.
  - clause: SSC-2.1.1
    title: Working with the distribution operators
    not_checkable: "It promises engagement, with no date or measure."
  - {clause: SSC-2.2, title: Conventions, not_checkable: "It explains how the regulators are referred to."}
  - clause: SSC-2.3
    title: What the Code will cover
    not_implemented: >
      Invoicing is monthly, one month in arrears, which invoice dates could check. The rest is a list of contents,
      some of it, such as the ban on manipulation, not yet drafted.
  - clause: SSC-3
    title: Law and governance
    through: [SSC-3.3.1, SSC-3.3.2, SSC-3.3.6, SSC-3.3.9, SSC-3.4, SSC-3.4.2, SSC-3.4.3, SSC-3.4.3.1, SSC-3.4.3.2,
      SSC-3.4.4, SSC-3.4.6, SSC-3.4.7]
  - clause: SSC-3.1
    title: Scope and objectives
    not_checkable: "The objectives are matters of judgement, with no measure."
  - clause: SSC-3.1.1
    title: Appendices and Agreed Procedures
    not_checkable: It gives legal standing to documents that are not yet written.
  - {clause: SSC-3.1.2, title: Governing law, not_checkable: "It chooses the law by which the Code is read."}
  - clause: SSC-3.1.3
    title: Jurisdiction
    not_checkable: "It says which courts may hear a dispute, which is for those courts to apply."
  - {clause: SSC-3.1.4, title: Term, not_checkable: "It gives no start date and no end."}
  - clause: SSC-3.1.5
    title: Priority among legal instruments
    not_checkable: "It ranks instruments for resolving a conflict, which is a legal judgement."
  - {clause: SSC-3.2, title: Roles, through: [SSC-3.3.9, SSC-5.1, SSC-6.6, SSC-6.8, SSC-7.1, SSC-10.2.1]}
  - {clause: SSC-3.2.1, title: The regulators' role, through: [SSC-3.3.9, SSC-3.4.7]}
  - clause: SSC-3.2.2
    title: The operators' role
    not_implemented: >
      The operators are to assess layered procurement every year, keep a register of fixed contracts, manage credit
      cover and appoint an auction monitor and a market auditor. Dated records could check these; their other duties
      have their own sections.
  - clause: SSC-3.3
    title: Changing the Code
    not_implemented: >
      The Modifications Committee is to consult its members on recommendations and publish them, which its records
      could check. Its make-up and meetings are checked under 3.3.1 and 3.3.2.
  - clause: SSC-3.3.1
    title: Members of the Modifications Committee
    not_implemented: >
      The SEM Committee appoints the chair, members hold a relevant licence where one applies, and each participant
      puts up at most one nominee and one alternate. Appointment and election records could check these.
  - clause: SSC-3.3.2
    title: Meetings and quorum
    not_implemented: >
      Meetings are held in person, and observers need the Secretariat's confirmation beforehand. Minutes and
      attendance lists could check both.
  - clause: SSC-3.3.3
    title: Form of a proposal
    not_implemented: >
      A change to the Code starts as a proposal on the operators' template. A register of proposals and
      modifications could check this.
  - clause: SSC-3.3.4
    title: Developing a proposal
    not_implemented: >
      A proposal carries draft text unless provisional, each member has one vote, a working group reports at every
      meeting, and the regulators get the proposal with the Committee's views. Proposal files and minutes could
      check these.
  - clause: SSC-3.3.5
    title: Intellectual property in a proposal
    not_implemented: >
      A proposer that is not a Party must give a licence and waive moral rights before its proposal is accepted. The
      signed forms could check this.
  - {clause: SSC-3.3.6, title: No retrospective effect}
  - clause: SSC-3.3.7
    title: Urgent proposals
    not_implemented: >
      An urgent proposal goes to both the operators and the regulators, and an emergency workshop follows if the
      regulators find it urgent. A dated log could check these steps; no time limit is set.
  - clause: SSC-3.3.8
    title: Alternative proposals
    not_checkable: It allows an alternative to be put forward and leaves its handling to the regulators.
  - clause: SSC-3.3.9
    title: The regulators' decision
    not_implemented: >
      A rejection needs written reasons, the operators publish each decision, and a modification starts on the date
      that the regulators set. A log of decisions could check these; the default delay is left blank.
  - clause: SSC-3.4
    title: Notice of Dispute
    not_implemented: >
      A copy of the notice goes to the operators, and on to the regulators where the operators are a party. A dated
      log could check both.
  - clause: SSC-3.4.1
    title: Aims of the dispute process
    not_checkable: "The aims are matters of judgement, with no measure."
  - {clause: SSC-3.4.2, title: Kinds of dispute and their time limits}
  - clause: SSC-3.4.3
    title: The dispute panel and boards
    not_implemented: >
      Panel members need the regulators' approval and their names and careers are published; a chair may not appoint
      itself to a contested board. Panel and appointment records could check these.
  - clause: SSC-3.4.3.1
    title: Referral and appointment of a board
    not_implemented: >
      The parties have 10 Working Days to agree a board and 5 for each round of nominations, and the panel's chair
      then has 10. A timetable is worked out, but logged appointments, and copies of the Referral Notice, are not
      tested.
  - clause: SSC-3.4.3.2
    title: Pricing disputes and materiality
    not_implemented: >
      The operators may reopen a price only where the threshold is passed. Materiality is worked out for a given
      dispute, but a record of reopened prices is not tested against it.
  - clause: SSC-3.4.4
    title: The board's decision
    not_implemented: >
      A decision and a Notice of Dissatisfaction each give written reasons, and with no decision a notice may come
      only once the board's time is up. The documents and the log could check these.
  - clause: SSC-3.4.5
    title: Amicable settlement
    not_implemented: >
      Unless both sides agree, court proceedings wait for a period after the Notice of Dissatisfaction. The log
      could check it once the period, which this draft omits, is set.
  - {clause: SSC-3.4.6, title: Court proceedings}
  - clause: SSC-3.4.7
    title: "Enforcement, and the table of dispute steps"
    not_implemented: >
      The regulators too are told of a dispute within 5 Working Days; where no decision comes, dissatisfaction is
      notified within 15; and disputes are reported monthly, quarterly and yearly. A dated log could check these.
  - clause: SSC-3.5
    title: Other administrative sections
    not_checkable: It lists headings that are not yet drafted.
  - clause: SSC-4
    title: "Participation, accession and registration"
    through: [SSC-4.1, SSC-4.2, SSC-4.3, SSC-4.4, SSC-4.5, SSC-4.6]
  - clause: SSC-4.1
    title: Same Party as under the Trading and Settlement Code
    not_implemented: >
      The same-Party condition also covers SSRP, SIR and the ramping margins, which DASSA does not buy. A register
      of those services could check it.
  - clause: SSC-4.2
    title: Accession
    not_implemented: >
      An applicant pays the Accession Fee and, where needed, is a Party to the Trading and Settlement Code; the
      operators publish each accession and its date. Payment, registration and publication records could check
      these.
  - clause: SSC-4.3
    title: Party registration
    not_implemented: >
      A Party's identifier is unique and never changes, and its acceptance gives effective and expiry dates. The
      history of the Party register could check these.
  - clause: SSC-4.4
    title: Unit registration
    not_implemented: >
      A registration gives the site, grid coordinates and meter reference, and a unit with no test report has a test
      booked. The registration forms could check these.
  - clause: SSC-4.5
    title: Intermediaries
    not_implemented: >
      An intermediary acts for a unit only until its authority expires or is revoked. Those dates could be set
      against the unit's bids.
  - clause: SSC-4.6
    title: "Deregistration, suspension and termination"
    not_implemented: >
      Leaving the Code deregisters all of a Party's units, and a Termination Order needs one of three grounds.
      Neither is tested, nor are bids set against dates of suspension or deregistration; the log and register could
      check them.
  - {clause: SSC-5, title: Qualification, through: [SSC-5.1, SSC-5.1.1.1, SSC-5.1.2, SSC-5.2, SSC-5.3, SSC-5.4]}
  - clause: SSC-5.1
    title: Applying to qualify
    not_implemented: >
      A qualification's details must rest on an approved test report. Only the report's existence is checked; its
      contents could be set against the register.
  - {clause: SSC-5.1.1, title: Testing, through: [SSC-5.1.1.1]}
  - clause: SSC-5.1.1.1
    title: Approved test report
    not_implemented: >
      The report states the approved volume and quality. These could be set against each register entry.
  - {clause: SSC-5.1.2, title: Outcome of an application}
  - clause: SSC-5.2
    title: Eligibility for the auction
    not_implemented: >
      Eligible capacity respects any limit set by the distribution operator, and a refusal is justified. Those
      limits and the decision notices could check this.
  - clause: SSC-5.3
    title: Eligibility for secondary trading
    not_implemented: >
      Only providers that register for secondary trading enter a product's Eligibility Matrix, which says who may
      trade with whom. The auction's register stands in for it; the matrices could check each trade.
  - {clause: SSC-5.4, title: Qualification trial}
  - clause: SSC-6
    title: The day-ahead auction
    through: [SSC-6.1, SSC-6.2, SSC-6.3, SSC-6.3.1, SSC-6.4, SSC-6.4.1, SSC-6.4.2, SSC-6.4.3, SSC-6.5.1, SSC-6.6,
      SSC-6.7, SSC-6.8, SSC-6.8.1, SSC-6.8.2, SSC-6.8.3.1, SSC-6.8.3.2, SSC-6.9, SSC-6.9.1, SSC-6.9.2]
  - clause: SSC-6.1
    title: Products and their technical limits
    not_implemented: >
      The energy that FFR gives from 1 to 10 seconds must exceed what the unit takes back from 10 to 20 seconds.
      Test traces could check this.
  - {clause: SSC-6.2, title: Zones}
  - {clause: SSC-6.3, title: Volume requirements}
  - {clause: SSC-6.3.1, title: Volume insufficiency}
  - clause: SSC-6.4
    title: Auction timings
    not_implemented: >
      The auction runs after the day-ahead energy market and before the first Long-Term Schedule is published. The
      times of those two events could check the order.
  - {clause: SSC-6.4.1, title: Trading day}
  - {clause: SSC-6.4.2, title: Trading period}
  - clause: SSC-6.4.3
    title: Publishing the requirements
    not_implemented: >
      Requirements are published for every product, direction and period of the day. An auction missing from the
      case altogether is not reported; a whole day's requirements could check this.
  - {clause: SSC-6.5, title: Structure of bids, through: [SSC-6.5.1]}
  - clause: SSC-6.5.1
    title: Form of a bid
    not_implemented: >
      A bid must state its unit's zone. A stated zone is checked, but a bid with none is accepted; the bids as
      submitted could check this.
  - clause: SSC-6.6
    title: Validation of bids
    not_implemented: >
      A rejection comes with reasons. Only the result is checked; the reasons sent could be set against the rules
      that the bid breaks.
  - {clause: SSC-6.7, title: Principles of the clear}
  - {clause: SSC-6.8, title: Least-cost objective}
  - {clause: SSC-6.8.1, title: Choosing bids on price}
  - clause: SSC-6.8.2
    title: Value functions
    not_implemented: >
      A minimum and a value function for an implicit bundle tie several auctions together. An auction with one is
      reported as unchecked; bundle requirements and awards could check it.
  - {clause: SSC-6.8.3, title: Constraints, through: [SSC-6.8.3.1, SSC-6.8.3.2]}
  - {clause: SSC-6.8.3.1, title: Meeting the requirements}
  - {clause: SSC-6.8.3.2, title: Keeping within bids}
  - {clause: SSC-6.9, title: Pay-as-clear prices}
  - {clause: SSC-6.9.1, title: All-island and zonal prices}
  - clause: SSC-6.9.2
    title: Outcomes and their publication
    not_implemented: >
      Prices are shown in sterling as well as euro, and an implicit bundle has its own price. Only euro prices of
      single products are checked; the full published table could check the rest.
  - clause: SSC-7
    title: Secondary trading
    through: [SSC-7.1, SSC-7.2, SSC-7.3.2, SSC-7.3.3, SSC-7.3.4, SSC-7.3.5, SSC-7.3.6, SSC-7.3.7, SSC-7.4]
  - {clause: SSC-7.1, title: The trading platform}
  - {clause: SSC-7.2, title: Trading window}
  - clause: SSC-7.3
    title: How trades are made
    through: [SSC-7.3.2, SSC-7.3.3, SSC-7.3.4, SSC-7.3.5, SSC-7.3.6, SSC-7.3.7]
  - clause: SSC-7.3.1
    title: Placing orders
    through: [SSC-7.3.2, SSC-7.3.3, PS-6.2.2, PS-9.5]
    not_implemented: >
      An order for a bundle may not be traded in part. No bundle is bought at go-live; bundle awards and trades
      could check it.
  - clause: SSC-7.3.2
    title: Validation of orders
    not_implemented: >
      Orders keep to any limits that the operators impose on traded volume, number of buyers or density of
      provision, and leave bundles whole. Those limits, with the orders, could check this.
  - {clause: SSC-7.3.3, title: Batch matching}
  - clause: SSC-7.3.4
    title: Bilateral trades
    not_implemented: >
      Each counterparty approves a bilateral trade on the platform. The approval records could check this.
  - {clause: SSC-7.3.5, title: Validation of trades}
  - clause: SSC-7.3.6
    title: Notifying outcomes
    not_implemented: >
      Providers are told of each failed order and each trade's outcome. A published result is checked, but a missing
      notice is not; the platform's notices could check this.
  - {clause: SSC-7.3.7, title: Obligation and payment pass to the buyer}
  - {clause: SSC-7.4, title: The operators' part in trading}
  - clause: SSC-8
    title: Declaring availability
    not_implemented: >
      A capable unit must declare its availability, with or without an order, and RAD uses control-centre data. A
      missing figure only leaves RAD unchecked; declarations could be set against that data.
  - clause: SSC-9
    title: Residual Availability Determination
    through: [SSC-9.1, SSC-9.2, SSC-9.3, SSC-9.4.1, SSC-9.4.2, SSC-9.4.3, SSC-9.4.4, SSC-9.5, SSC-9.6.1, SSC-9.6.2]
  - {clause: SSC-9.1, title: Purpose and term of RAD}
  - {clause: SSC-9.2, title: "RAD products, window and participation"}
  - {clause: SSC-9.3, title: RAD offers}
  - clause: SSC-9.4
    title: The RAD auction
    through: [SSC-9.4.1, SSC-9.4.2, SSC-9.4.3, SSC-9.4.4]
    not_implemented: >
      RAD is run after the event, in one batch for a whole Billing Period. The dates of its runs could check this.
  - {clause: SSC-9.4.1, title: RAD requirement}
  - {clause: SSC-9.4.2, title: RAD inputs and threshold}
  - {clause: SSC-9.4.3, title: Final offers and the default price}
  - {clause: SSC-9.4.4, title: RAD clear and price}
  - clause: SSC-9.5
    title: Publishing RAD results
    not_implemented: >
      The total assigned in each category is published, and prices are given in sterling as well as euro. Only
      units' assignments and euro prices are checked; the full publication could check the rest.
  - {clause: SSC-9.6, title: Reporting on RAD, through: [SSC-9.6.1, SSC-9.6.2]}
  - clause: SSC-9.6.1
    title: Monthly RAD report
    not_implemented: >
      The report goes to the regulators every month, and includes unavailable volume under layered contracts, a
      count of periods and price trends. Submission dates, contract data and the published summary could check
      these.
  - clause: SSC-9.6.2
    title: Review of RAD
    not_implemented: >
      RAD is reviewed after two years and at least every two years after that, and a proposal to extend it includes
      a plan to phase it out. Only the term is checked; dated reports could check the reviews.
  - clause: SSC-10
    title: Supplier charge
    through: [SSC-10.1, SSC-10.2.1, SSC-10.2.2, SSC-10.2.3, SSC-10.2.4, SSC-10.3.1, SSC-10.3.2, SSC-10.3.3, SSC-10.4]
  - clause: SSC-10.1
    title: Outline of the charge
    not_implemented: >
      The rate is reviewed at least yearly, and payments cut for lack of funds are made good later. Review dates and
      later payments could check these.
  - {clause: SSC-10.2, title: Setting the rate, through: [SSC-10.2.1, SSC-10.2.2, SSC-10.2.3, SSC-10.2.4]}
  - clause: SSC-10.2.1
    title: Charge rate
    not_implemented: >
      The rate is submitted and set before its tariff year starts; the first forecast is due by 31 May 2026 and its
      assumptions by 30 April 2026. A dated log could check these.
  - clause: SSC-10.2.2
    title: Forecast cost
    not_implemented: >
      The forecast is net of compensation and leaves out DS3 costs and services for one operator alone. It is taken
      as one figure; its breakdown could check this.
  - {clause: SSC-10.2.3, title: K-factor}
  - clause: SSC-10.2.4
    title: Forecast demand
    not_implemented: >
      The forecast is the one prepared for the Market Operator's tariffs. It is taken as given; that forecast could
      check it.
  - {clause: SSC-10.3, title: Levying the charge, through: [SSC-10.3.1, SSC-10.3.2, SSC-10.3.3]}
  - {clause: SSC-10.3.1, title: Charge for a settlement period}
  - {clause: SSC-10.3.2, title: Charge for a charging period}
  - clause: SSC-10.3.3
    title: Settlement timing
    not_implemented: >
      The charge is paid on each operator's use-of-system timetable, and providers are paid only after that. Invoice
      and payment dates could check this.
  - clause: SSC-10.4
    title: Adjustments and shortfalls
    not_implemented: >
      There is a mid-year review, notice before an adjustment, a bounded quarterly adjustment and credit cover from
      suppliers; payments are cut only as a last resort. Logs and balances could check these; the notice period and
      bounds are not yet set.
  - {clause: SSC-11, title: Long-term contracts, not_checkable: "It is a heading with no text."}
  - {clause: SSC-12, title: Performance monitoring, not_checkable: "It is a heading with no text."}
  - {clause: SSC-13, title: Moving from DS3 contracts, not_checkable: "It is a heading with no text."}
  - {clause: SSC-14, title: Settlement, not_checkable: "It is a heading with no text."}
  - {clause: SSC-15, title: Approvals, not_checkable: "It is an empty sign-off table."}
  - {clause: SSC-16, title: Glossary, through: [SSC-16.2]}
  - {clause: SSC-16.1, title: Acronyms, not_checkable: "It only spells out abbreviations."}
  - clause: SSC-16.2
    title: Definitions
    not_implemented: >
      Bids at the same price are ranked at random. Any least-cost tie is accepted; the record of the draws, or many
      tied auctions, could test for bias.
  - {clause: SSC-17, title: Appendices, not_checkable: "It is a heading with no text."}
