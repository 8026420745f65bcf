# Every numbered section of the System Services Code, in order.

provisions:
  - {clause: SSC-1.1, title: Review history, not_checkable: "It is an empty sign-off table."}
  - {clause: SSC-1.2, title: Change history, not_checkable: "It lists changes between drafts."}
  - {clause: SSC-1.3, title: Related documents, not_checkable: "It is an empty table."}
  - {clause: SSC-1.4, title: Copyright notice, not_checkable: "It concerns the document, not the market."}
  - {clause: SSC-2, title: Overview, not_checkable: "It introduces the Code; its duties are set out in later chapters."}
  - {clause: SSC-2.1, title: Background}
  - clause: SSC-2.1.1
    title: Working with the distribution operators
    not_checkable: "It promises engagement, with no date or measure."
  - {clause: SSC-2.2, title: Conventions, not_checkable: "It explains how the regulators are referred to."}
  - clause: SSC-2.3
    title: What the Code will cover
    not_checkable: >
      Apart from invoicing, it is a list of contents. Some of it, such as the ban on manipulation, is not yet drafted.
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
    not_checkable: >
      The register of fixed contracts, credit cover and the appointment of a monitor and an auditor are only named,
      with no date, content or measure. The other duties have their own sections.
  - {clause: SSC-3.3, title: Changing the Code}
  - {clause: SSC-3.3.1, title: Members of the Modifications Committee}
  - {clause: SSC-3.3.2, title: Meetings and quorum}
  - {clause: SSC-3.3.3, title: Form of a proposal}
  - {clause: SSC-3.3.4, title: Developing a proposal}
  - {clause: SSC-3.3.5, title: Intellectual property in a proposal}
  - {clause: SSC-3.3.6, title: No retrospective effect}
  - {clause: SSC-3.3.7, title: Urgent proposals}
  - clause: SSC-3.3.8
    title: Alternative proposals
    not_checkable: It allows an alternative to be put forward and leaves its handling to the regulators.
  - clause: SSC-3.3.9
    title: The regulators' decision
    not_checkable: >
      Where the regulators set no date, the delay before a modification starts is left blank.
  - {clause: SSC-3.4, title: Notice of Dispute}
  - clause: SSC-3.4.1
    title: Aims of the dispute process
    not_checkable: "The aims are matters of judgement, with no measure."
  - {clause: SSC-3.4.2, title: Kinds of dispute and their time limits}
  - {clause: SSC-3.4.3, title: The dispute panel and boards}
  - clause: SSC-3.4.3.1
    title: Referral and appointment of a board
    not_checkable: >
      Where the parties agree on no size, or are more than two, the panel's chair is given no time limit in which to
      appoint. For two parties, a board that takes longer than an agreed one could is unchecked.
  - {clause: SSC-3.4.3.2, title: Pricing disputes and materiality}
  - {clause: SSC-3.4.4, title: The board's decision}
  - clause: SSC-3.4.5
    title: Amicable settlement
    not_checkable: >
      The wait before court proceedings is left to a timetable that does not give it, and an attempt to settle is not
      a condition of them.
  - {clause: SSC-3.4.6, title: Court proceedings}
  - clause: SSC-3.4.7
    title: "Enforcement, and the table of dispute steps"
    not_checkable: >
      Disputes are to appear in the operators' monthly, quarterly and yearly reports, for which the Code sets no date
      or form.
  - clause: SSC-3.5
    title: Other administrative sections
    not_checkable: It lists headings that are not yet drafted.
  - clause: SSC-4
    title: "Participation, accession and registration"
    through: [SSC-4.1, SSC-4.2, SSC-4.3, SSC-4.4, SSC-4.5, SSC-4.6]
  - {clause: SSC-4.1, title: Same Party as under the Trading and Settlement Code}
  - {clause: SSC-4.2, title: Accession}
  - {clause: SSC-4.3, title: Party registration}
  - {clause: SSC-4.4, title: Unit registration}
  - {clause: SSC-4.5, title: Intermediaries}
  - {clause: SSC-4.6, title: "Deregistration, suspension and termination"}
  - {clause: SSC-5, title: Qualification, through: [SSC-5.1, SSC-5.1.1.1, SSC-5.1.2, SSC-5.2, SSC-5.3, SSC-5.4]}
  - {clause: SSC-5.1, title: Applying to qualify}
  - {clause: SSC-5.1.1, title: Testing, through: [SSC-5.1.1.1]}
  - {clause: SSC-5.1.1.1, title: Approved test report}
  - {clause: SSC-5.1.2, title: Outcome of an application}
  - {clause: SSC-5.2, title: Eligibility for the auction}
  - clause: SSC-5.3
    title: Eligibility for secondary trading
    not_implemented: >
      A unit's presence in the product's matrix is checked, and the quality of each trade under 7.3.5. A matrix that
      also bars particular pairs of units, as by their frequency triggers, is not read.
  - {clause: SSC-5.4, title: Qualification trial}
  - clause: SSC-6
    title: The day-ahead auction
    through: [SSC-6.1, SSC-6.2, SSC-6.3, SSC-6.3.1, SSC-6.4, SSC-6.4.1, SSC-6.4.2, SSC-6.4.3, SSC-6.5.1, SSC-6.6,
      SSC-6.7, SSC-6.8, SSC-6.8.1, SSC-6.8.2, SSC-6.8.3.1, SSC-6.8.3.2, SSC-6.9, SSC-6.9.1, SSC-6.9.2]
  - {clause: SSC-6.1, title: Products and their technical limits}
  - {clause: SSC-6.2, title: Zones}
  - {clause: SSC-6.3, title: Volume requirements}
  - {clause: SSC-6.3.1, title: Volume insufficiency}
  - {clause: SSC-6.4, title: Auction timings}
  - {clause: SSC-6.4.1, title: Trading day}
  - {clause: SSC-6.4.2, title: Trading period}
  - {clause: SSC-6.4.3, title: Publishing the requirements}
  - {clause: SSC-6.5, title: Structure of bids, through: [SSC-6.5.1]}
  - clause: SSC-6.5.1
    title: Form of a bid
    not_checkable: >
      A stated zone is checked, but a bid with none passes. The file format lets the zone be left out, since an export
      may hold it only in the table of units, so an empty cell does not show that the bidder omitted it.
  - clause: SSC-6.6
    title: Validation of bids
    not_checkable: >
      A rejection must give reasons, which is checked. The Code sets no form for them, so whether they are the right
      ones is for a reader to judge.
  - {clause: SSC-6.7, title: Principles of the clear}
  - {clause: SSC-6.8, title: Least-cost objective}
  - {clause: SSC-6.8.1, title: Choosing bids on price}
  - clause: SSC-6.8.2
    title: Value functions
    not_implemented: >
      Clearing an implicit bundle, whose minimum and value function tie several auctions together. None is bought at
      go-live, and an auction with one is reported as unchecked.
  - {clause: SSC-6.8.3, title: Constraints, through: [SSC-6.8.3.1, SSC-6.8.3.2]}
  - {clause: SSC-6.8.3.1, title: Meeting the requirements}
  - {clause: SSC-6.8.3.2, title: Keeping within bids}
  - {clause: SSC-6.9, title: Pay-as-clear prices}
  - {clause: SSC-6.9.1, title: All-island and zonal prices}
  - clause: SSC-6.9.2
    title: Outcomes and their publication
    not_implemented: >
      The price of an implicit bundle. None is bought at go-live.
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
      That an order for a bundle is not traded in part. None is bought at go-live.
  - clause: SSC-7.3.2
    title: Validation of orders
    not_implemented: >
      That an order leaves an implicit bundle whole. None is bought at go-live.
  - {clause: SSC-7.3.3, title: Batch matching}
  - {clause: SSC-7.3.4, title: Bilateral trades}
  - {clause: SSC-7.3.5, title: Validation of trades}
  - {clause: SSC-7.3.6, title: Notifying outcomes}
  - {clause: SSC-7.3.7, title: Obligation and payment pass to the buyer}
  - {clause: SSC-7.4, title: The operators' part in trading}
  - {clause: SSC-8, title: Declaring availability}
  - clause: SSC-9
    title: Residual Availability Determination
    through: [SSC-9.1, SSC-9.2, SSC-9.3, SSC-9.4.1, SSC-9.4.2, SSC-9.4.3, SSC-9.4.4, SSC-9.5, SSC-9.6.1, SSC-9.6.2]
  - {clause: SSC-9.1, title: Purpose and term of RAD}
  - {clause: SSC-9.2, title: "RAD products, window and participation"}
  - {clause: SSC-9.3, title: RAD offers}
  - clause: SSC-9.4
    title: The RAD auction
    through: [SSC-9.4.1, SSC-9.4.2, SSC-9.4.3, SSC-9.4.4]
  - {clause: SSC-9.4.1, title: RAD requirement}
  - {clause: SSC-9.4.2, title: RAD inputs and threshold}
  - {clause: SSC-9.4.3, title: Final offers and the default price}
  - {clause: SSC-9.4.4, title: RAD clear and price}
  - {clause: SSC-9.5, title: Publishing RAD results}
  - {clause: SSC-9.6, title: Reporting on RAD, through: [SSC-9.6.1, SSC-9.6.2]}
  - clause: SSC-9.6.1
    title: Monthly RAD report
    not_implemented: >
      The report's unavailable volumes under layered contracts, and its price trends, are not compared with anything:
      a case holds no layered contracts, and no table for the trends.
  - {clause: SSC-9.6.2, title: Review of RAD}
  - clause: SSC-10
    title: Supplier charge
    through: [SSC-10.1, SSC-10.2.1, SSC-10.2.2, SSC-10.2.3, SSC-10.2.4, SSC-10.3.1, SSC-10.3.2, SSC-10.3.3, SSC-10.4]
  - {clause: SSC-10.1, title: Outline of the charge}
  - {clause: SSC-10.2, title: Setting the rate, through: [SSC-10.2.1, SSC-10.2.2, SSC-10.2.3, SSC-10.2.4]}
  - {clause: SSC-10.2.1, title: Charge rate}
  - {clause: SSC-10.2.2, title: Forecast cost}
  - {clause: SSC-10.2.3, title: K-factor}
  - {clause: SSC-10.2.4, title: Forecast demand}
  - {clause: SSC-10.3, title: Levying the charge, through: [SSC-10.3.1, SSC-10.3.2, SSC-10.3.3]}
  - {clause: SSC-10.3.1, title: Charge for a settlement period}
  - {clause: SSC-10.3.2, title: Charge for a charging period}
  - {clause: SSC-10.3.3, title: Settlement timing}
  - clause: SSC-10.4
    title: Adjustments and shortfalls
    not_checkable: >
      The notice before an adjustment, the bounds of the quarterly adjustment and the terms of suppliers' credit cover
      are all left to be set.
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
      Whether ties are broken at random. Any least-cost tie is accepted, as a fair draw could give it; there is no
      test for bias over many tied auctions.
  - {clause: SSC-17, title: Appendices, not_checkable: "It is a heading with no text."}
