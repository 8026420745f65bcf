# From what a unit holds to what it is paid for, and what it answers for.

stage: commitments

subjects:
  gate:
    about: an auction with its gate closure
    includes: timed_auction
    results:
      gate_closure: {type: time, about: when orders are confirmed or lapse}

  self_lapse:
    about: one notice of a self-lapse
    includes: gate
    facts:
      mw: {type: MW, about: the volume of the notice, table: self_lapses}
      submitted_at: {type: time, about: when the notice was sent, table: self_lapses}
      held_then_mw:
        type: MW
        about: "what the unit held and had not lapsed when it sent the notice, where it bought more afterwards"
        optional: true
    results:
      counted_mw: {type: MW, about: the volume that lapses by this notice}

  commitment:
    about: what one unit holds in one auction
    includes: gate
    facts:
      unit: {type: text, about: the providing unit}
      held_mw: {type: MW, about: what the unit holds when trading closes}
      bought_mw: {type: MW, about: the part of that which it bought}
      technology: {type: technology, about: the unit's technology, table: units, if_missing: the unit is not in `units`}
      priority_dispatch: {type: flag, about: whether it has priority dispatch, optional: true, table: units}
      submits_fpn: {type: flag, about: whether it submits an FPN, optional: true, table: units}
      min_mw: {type: MW, about: its lowest stable output, table: min_mw, if_missing: the unit has no `min_mw`}
      max_mw: {type: MW, about: its highest output, table: max_mw, if_missing: the unit has no `max_mw`}
      fpn_mw:
        type: MW
        about: its Final Physical Notification
        table: gate_positions
        if_missing: "`gate_positions` has no FPN for the unit in this period"
      instructed_mw: {type: MW, about: the output that the TSO had instructed, optional: true, table: gate_positions}
      own_notice_mw: {type: MW, about: self-lapses notified in time}
      tso_notice_mw: {type: MW, about: self-lapses notified in time that the TSO caused}
      response_by_gate: {type: time, about: its last response by gate closure, optional: true, table: response_by_gate}
      response_by_end: {type: time, about: its last response before the period ends, optional: true, table: response_by_end}
      available_mw:
        type: MW
        about: its real-time availability
        table: availability
        if_missing: "`availability` has no figure for the unit in this auction"
        at_least: 0
      tso_caused: {type: flag, about: whether the TSO caused the whole loss, optional: true, table: availability}
      tso_caused_mw: {type: MW, about: the part of the loss that the TSO caused, optional: true, table: availability}
      agreed_tso_mw:
        type: MW
        about: the part that the TSO really caused
        if_missing: "`availability` says both that the TSO caused the whole loss and that it caused 0 MW of it"
        at_least: 0
      as_published: {type: flag, about: whether a published confirmed volume stands in place of the rules' own, optional: true}
    results:
      confirmed_mw: {type: MW, about: the confirmed volume}
      lapsed_mw: {type: MW, about: the volume that lapsed at gate closure}
      own_lapse_mw: {type: MW, about: the lapsed volume that is not exempt}
      unavailable_mw: {type: MW, about: the confirmed volume that was not available}
      own_unavailable_mw: {type: MW, about: the unavailable volume that is not exempt}
      provided_mw: {type: MW, about: the volume that is paid for}
      removed_mw: {type: MW, about: the volume that the re-clear leaves out}
      own_bid_removed: {type: flag, about: whether the re-clear leaves out the losing part of the holder's own bid}

  confirmation:
    about: the published confirmed and lapsed volume of one unit in one auction
    stage: commitments
    includes: commitment
    facts:
      published_confirmed_mw: {type: MW, about: the published confirmed volume, table: published_confirmations}
      published_lapsed_mw: {type: MW, about: the published lapsed volume, table: published_confirmations}

  confirmations:
    about: the holders in one auction, set against the published confirmations
    stage: commitments
    includes: auction
    facts:
      left_out: {type: text, about: the holders with no row, optional: true}

parameters:
  - name: gate_closure_before
    title: How long before a period its gate closes
    type: h
    at_least: 0
    values:
      - {value: 1, clause: PS-8.4.2, status: proposed}
  - name: grace_period
    title: How long after a response a storage unit is excused
    type: h
    at_least: 0
    values:
      - {value: 8, clause: PS-8.10, status: proposed}

readings:
  - name: room
    clause: [PS-8.4.2, WE-J]
    question: An FPN must leave room for the order, and no source says how room is measured.
    default: to_the_output_limit
    choices:
      to_the_output_limit: >
        Upward, room is the highest output less the position; downward, the position less the lowest.
        Below its lowest output, a conventional unit has room only for upward RR. One service's order
        takes no room from another's.
    why: A unit that is not running can give only the slowest reserve.
  - name: late_self_lapse
    clause: [WE-E, PS-8.4.2]
    question: A self-lapse is due by gate closure; the sources do not say what a later one does.
    default: ignored
    choices:
      ignored: One sent at gate closure counts. A later one is ignored, and availability then decides.
    why: By then the order is confirmed.
  - name: lapse_before_purchase
    clause: [SSC-7.3.7, WE-E]
    question: A unit may send a notice of a self-lapse, and then buy.
    default: held_when_sent
    choices:
      held_when_sent: The notice reaches only what the unit held when it was sent.
      held_at_gate: It reaches whatever the unit holds at gate closure.
    why: A unit can lapse only an order that it has, and the obligation passes to a buyer with the trade.
  - name: storage_test
    clause: PS-8.4.2
    question: A battery's FPN is deemed compatible where appropriate, with no word on where that is.
    default: deemed_compatible
    choices:
      deemed_compatible: Storage is always confirmed without a test.
      tested: Storage is tested like any other unit.
    why: The paper says that its compatibility cannot be verified at gate closure.
  - name: instruction_effect
    clause: [WE-J, WE-D]
    question: The examples do not show an incompatible FPN together with a compatible instruction.
    default: replaces_fpn
    choices:
      replaces_fpn: Where an instruction stood at gate closure, the test is on the instructed output.
      never_cures: Both the FPN and the instructed output must leave room.
    why: Example J confirms an order on the strength of the dispatched position.
  - name: whose_lapse
    clause: [WE-B, WE-D, WE-D2]
    question: An order can fail on both its FPN and an instruction, in part.
    default: fpn_first
    choices:
      fpn_first: The unit answers for what would have failed on its FPN anyway, and the TSO for the rest.
    why: Example D charges a unit whose FPN was incompatible, though an instruction stood too.
  - name: grace_coverage
    clause: [PS-8.10, WE-F]
    question: The eight hours seldom end on a period's edge, and a response may come after gate closure.
    default: any_overlap
    choices:
      any_overlap: >
        A period is covered if any of it lies in the eight hours. Only a response made by the time the
        gate closes can excuse a lapse.
    why: A lapse cannot be excused by something that had not yet happened.
  - name: tso_share_conflict
    clause: PS-8.8.1
    question: A case may put a whole loss down to the TSO, and also give the TSO's part of it as a volume.
    default: unknown
    choices:
      unknown: A volume above zero is taken, being the more exact. Zero contradicts the flag, so the exemption is not known.
      flag_prevails: The same, but beside a volume of zero the whole loss is exempt.
    why: The zero may be only a filled-in blank, or the flag may be wrong, and the unit's money turns on which.
  - name: lapse_exemptions
    clause: [PS-8.6.1, PS-8.6.2]
    question: The consultation offers compensation with exemptions and without.
    default: with_exemptions
    choices:
      with_exemptions: No compensation is owed on a lapse that the TSO caused, or that falls in a grace period.
      no_exemptions: Compensation is owed on every lapse. Unavailability keeps its exemptions.
    why: The operators prefer it.

rules:
  - id: commitment.gate-closure
    clause: [PS-8.4.2, SSC-7.2]
    status: proposed
    title: The gate closes a fixed time before the period
    for_each: gate
    define:
      gate_closure: period_start - gate_closure_before
    examples:
      - {given: {period_start: "2027-06-15T16:00:00+01:00"}, gives: {gate_closure: "2027-06-15T15:00:00+01:00"}}

  - id: commitment.self-lapse-in-time
    clause: [WE-E, PS-8.6.1]
    status: proposed
    title: A self-lapse counts if it is notified by gate closure
    for_each: self_lapse
    define:
      counted_mw: mw
    readings: late_self_lapse
    examples:
      - given: {mw: 5, period_start: "2027-06-15T16:00:00+01:00", submitted_at: "2027-06-15T15:00:00+01:00"}
        gives: {counted_mw: 5}

  - id: commitment.self-lapse-late
    clause: WE-E
    status: assumed
    title: A self-lapse notified after gate closure is ignored
    exception_to: commitment.self-lapse-in-time
    when: submitted_at > gate_closure
    define:
      counted_mw: 0
    says: {counted_mw: "a self-lapse of {mw} came at {submitted_at}, after gate closure, and is ignored"}
    readings: late_self_lapse
    examples:
      - given: {mw: 5, period_start: "2027-06-15T16:00:00+01:00", submitted_at: "2027-06-15T15:00:01+01:00"}
        gives: {counted_mw: 0}

  - id: commitment.self-lapse-before-purchase
    clause: [SSC-7.3.7, WE-E]
    status: assumed
    title: A self-lapse does not reach volume that is bought after it
    exception_to: commitment.self-lapse-in-time
    when: given(held_then_mw) and mw > held_then_mw and submitted_at <= gate_closure and lapse_before_purchase == "held_when_sent"
    define:
      counted_mw: held_then_mw
    says: {counted_mw: "a self-lapse of {mw} reaches only the {held_then_mw} that it held at {submitted_at}"}
    examples:
      - given: {mw: 5, held_then_mw: 2, period_start: "2027-06-15T16:00:00+01:00", submitted_at: "2027-06-15T12:00:00+01:00"}
        gives: {counted_mw: 2}

  - id: commitment.self-lapsed
    clause: [WE-E, WE-H]
    status: proposed
    title: A unit may lapse some or all of what it holds
    for_each: commitment
    define:
      self_lapsed_mw: min(own_notice_mw + tso_notice_mw, held_mw)
      kept_mw: held_mw - self_lapsed_mw
    meaning: {kept_mw: What is left to confirm}
    says: {self_lapsed_mw: "it self-lapsed {self_lapsed_mw}"}
    examples:
      - {given: {held_mw: 10, own_notice_mw: 5, tso_notice_mw: 0}, gives: {kept_mw: 5}}
      - {given: {held_mw: 10, own_notice_mw: 8, tso_notice_mw: 8}, gives: {kept_mw: 0}}

  - id: commitment.room
    clause: [PS-8.4.2, WE-A, WE-I]
    status: proposed
    title: A position leaves room up to the unit's output limit
    for_each: commitment
    define:
      must_be_running: technology == "conventional" and not (service == "RR" and direction == "up")
      fpn_room_mw: >
        0 if must_be_running and fpn_mw < min_mw
        else max(max_mw - fpn_mw if direction == "up" else fpn_mw - min_mw, 0)
      instructed_room_mw: >
        0 if must_be_running and instructed_mw < min_mw
        else max(max_mw - instructed_mw if direction == "up" else instructed_mw - min_mw, 0)
    meaning:
      must_be_running: A conventional unit must be running to give this service
      fpn_room_mw: The room at the FPN
      instructed_room_mw: The room at the instructed output
    readings: room
    examples:
      - {given: {technology: conventional, service: POR, direction: up, fpn_mw: 90, min_mw: 20, max_mw: 100}, gives: {fpn_room_mw: 10}}
      - {given: {technology: conventional, service: POR, direction: down, fpn_mw: 90, min_mw: 20}, gives: {fpn_room_mw: 70}}
      - {given: {technology: conventional, service: POR, direction: up, fpn_mw: 0, min_mw: 20, max_mw: 100}, gives: {fpn_room_mw: 0}}
      - {given: {technology: conventional, service: RR, direction: up, fpn_mw: 0, max_mw: 100}, gives: {fpn_room_mw: 100}}
      - {given: {technology: wind, direction: up, instructed_mw: 110, max_mw: 100}, gives: {instructed_room_mw: 0}}

  - id: commitment.untested
    clause: [PS-8.4.2, WE-C]
    status: proposed
    title: Storage, and a unit that submits no FPN, are not tested at gate closure
    for_each: commitment
    define:
      untested: >
        (technology == "storage" and storage_test == "deemed_compatible")
        or (not submits_fpn if given(submits_fpn) else given(priority_dispatch) and priority_dispatch)
    examples:
      - {given: {technology: storage}, gives: {untested: true}}
      - {given: {technology: storage}, set: {storage_test: tested}, gives: {untested: false}}
      - {given: {technology: wind, priority_dispatch: true}, gives: {untested: true}}
      - {given: {technology: wind, priority_dispatch: true, submits_fpn: true}, gives: {untested: false}}

  - id: commitment.confirmed
    clause: [PS-8.4.2, WE-A, WE-B]
    status: proposed
    title: An order is confirmed as far as the FPN leaves room for it
    for_each: commitment
    define:
      confirmed_mw: 0 if kept_mw == 0 else min(kept_mw, fpn_room_mw)
    examples:
      - {given: {untested: false, kept_mw: 10, fpn_room_mw: 4}, gives: {confirmed_mw: 4}}
      - {given: {untested: false, kept_mw: 0}, gives: {confirmed_mw: 0}}
      - {given: {untested: false, kept_mw: 10}, gives: {confirmed_mw: missing}}

  - id: commitment.confirmed-without-test
    clause: [PS-8.4.2, WE-C]
    status: proposed
    title: The order of a unit that is not tested is confirmed in full
    exception_to: commitment.confirmed
    when: untested
    define:
      confirmed_mw: kept_mw
    examples:
      - {given: {untested: true, kept_mw: 2}, gives: {confirmed_mw: 2}}

  - id: commitment.confirmed-under-instruction
    clause: [WE-J, WE-D2]
    status: proposed
    title: Under a TSO instruction, an order is confirmed as far as the instructed output leaves room
    exception_to: commitment.confirmed
    when: not untested and given(instructed_mw) and kept_mw > 0
    define:
      confirmed_mw: >
        min(kept_mw, instructed_room_mw) if instruction_effect == "replaces_fpn"
        else min(kept_mw, instructed_room_mw, fpn_room_mw)
    says: {confirmed_mw: "the TSO had instructed it to {instructed_mw}, which left room for {instructed_room_mw}"}
    examples:
      - {given: {untested: false, instructed_mw: 50, kept_mw: 10, instructed_room_mw: 50, fpn_room_mw: 0}, gives: {confirmed_mw: 10}}
      - given: {untested: false, instructed_mw: 50, kept_mw: 10, instructed_room_mw: 50, fpn_room_mw: 0}
        set: {instruction_effect: never_cures}
        gives: {confirmed_mw: 0}

  - id: commitment.lapsed
    clause: [PS-8.4.2, PS-8.2.2]
    status: proposed
    title: What is held and not confirmed has lapsed
    for_each: commitment
    define:
      lapsed_mw: max(held_mw - confirmed_mw, 0)
    examples:
      - {given: {held_mw: 10, confirmed_mw: 4}, gives: {lapsed_mw: 6}}

  - id: commitment.own-lapse
    clause: [PS-8.6.1, WE-B, WE-D, WE-D2, WE-G]
    status: proposed
    title: A unit answers for its own self-lapses, and for what its FPN could not carry
    for_each: commitment
    define:
      failed_mw: max(kept_mw - confirmed_mw, 0)
      own_failed_mw: 0 if failed_mw == 0 else (min(failed_mw, max(kept_mw - fpn_room_mw, 0)) if given(instructed_mw) else failed_mw)
      own_lapse_mw: min(min(own_notice_mw, held_mw) + own_failed_mw, lapsed_mw)
    meaning:
      failed_mw: The volume that failed the test at gate closure
      own_failed_mw: The part of it that the FPN alone could not carry
    says:
      own_failed_mw: "its FPN of {fpn_mw} could not carry {own_failed_mw}"
    readings: whose_lapse
    examples:
      - given: {in_grace_at_gate: false, held_mw: 10, kept_mw: 10, confirmed_mw: 0, own_notice_mw: 0, instructed_mw: 100, fpn_room_mw: 4}
        gives: {own_lapse_mw: 6}
      - given: {in_grace_at_gate: false, held_mw: 10, kept_mw: 3, confirmed_mw: 3, own_notice_mw: 5}
        gives: {own_lapse_mw: 5}

  - id: commitment.lapse-as-published
    clause: PS-8.4.2
    status: assumed
    title: With no instruction, volume that a published confirmation leaves out is the unit's own lapse
    exception_to: commitment.own-lapse
    when: given(as_published) and as_published and not given(instructed_mw) and failed_mw > 0
    define:
      own_failed_mw: failed_mw
    says:
      own_failed_mw: "it is published with only {confirmed_mw} confirmed, so {failed_mw} is taken to have lapsed"
    examples:
      - {given: {as_published: true, kept_mw: 50, confirmed_mw: 20}, gives: {own_failed_mw: 30}}

  - id: commitment.grace-period
    clause: [PS-8.10, WE-F]
    status: proposed
    title: A storage unit is in grace for a time after it responds
    for_each: commitment
    define:
      in_grace_at_gate: technology == "storage" and given(response_by_gate) and period_start < response_by_gate + grace_period
      in_grace: technology == "storage" and given(response_by_end) and period_start < response_by_end + grace_period
    readings: grace_coverage
    examples:
      - given: {technology: storage, response_by_end: "2027-06-15T08:00:01+01:00", period_start: "2027-06-15T16:00:00+01:00"}
        gives: {in_grace: true, in_grace_at_gate: false}
      - given: {technology: storage, response_by_end: "2027-06-15T08:00:00+01:00", period_start: "2027-06-15T16:00:00+01:00"}
        gives: {in_grace: false}
      - given: {technology: dsu, response_by_end: "2027-06-15T15:00:00+01:00", period_start: "2027-06-15T16:00:00+01:00"}
        gives: {in_grace: false}

  - id: commitment.lapse-exempt-in-grace
    clause: [PS-8.10, PS-8.6.1, WE-F]
    status: proposed
    title: A lapse in a grace period is exempt
    exception_to: commitment.own-lapse
    when: lapsed_mw > 0 and in_grace_at_gate
    define:
      own_lapse_mw: 0
    says:
      own_lapse_mw: "the lapse of {lapsed_mw} is exempt: response at {response_by_gate}, grace until {response_by_gate + grace_period}"
    examples:
      - {given: {in_grace_at_gate: true, lapsed_mw: 10}, gives: {own_lapse_mw: 0}}

  - id: commitment.unavailable
    clause: [PS-8.4.3, PS-8.8.1, PS-8.9.2.8]
    status: proposed
    title: Confirmed volume that is not available in real time is unavailable
    for_each: commitment
    define:
      unavailable_mw: 0 if confirmed_mw == 0 else max(confirmed_mw - available_mw, 0)
    says: {unavailable_mw: "only {available_mw} of its confirmed {confirmed_mw} was available"}
    examples:
      - {given: {confirmed_mw: 50, available_mw: 60}, gives: {unavailable_mw: 0}}
      - {given: {confirmed_mw: 50, available_mw: 30}, gives: {unavailable_mw: 20}}
      - {given: {confirmed_mw: 50}, gives: {unavailable_mw: missing}}

  - id: commitment.own-unavailability
    clause: [PS-8.8.1, PS-8.4.1]
    status: proposed
    title: A unit answers for its unavailable volume
    for_each: commitment
    define:
      own_unavailable_mw: unavailable_mw
    examples:
      - {given: {in_grace: false, unavailable_mw: 20}, gives: {own_unavailable_mw: 20}}

  - id: commitment.unavailable-through-tso
    clause: [PS-8.8.1, PS-8.8.3.1]
    status: proposed
    title: Unavailability that the TSO caused is exempt
    exception_to: commitment.own-unavailability
    when: not in_grace and ((given(tso_caused) and tso_caused) or (given(tso_caused_mw) and tso_caused_mw > 0)) and unavailable_mw > 0
    define:
      own_unavailable_mw: >
        0 if not given(tso_caused_mw)
        else max(unavailable_mw - tso_caused_mw, 0) if tso_caused_mw > 0
        else max(unavailable_mw - agreed_tso_mw, 0) if tso_share_conflict == "unknown"
        else 0
    says: {own_unavailable_mw: "the TSO caused {unavailable_mw - own_unavailable_mw} of that loss, which is exempt"}
    examples:
      - {given: {in_grace: false, unavailable_mw: 20, tso_caused: true}, gives: {own_unavailable_mw: 0}}
      - {given: {in_grace: false, unavailable_mw: 20, tso_caused_mw: 5}, gives: {own_unavailable_mw: 15}}
      - {given: {in_grace: false, unavailable_mw: 20, tso_caused: true, tso_caused_mw: 0}, gives: {own_unavailable_mw: missing}}

  - id: commitment.unavailable-in-grace
    clause: [PS-8.10, PS-8.8.1]
    status: proposed
    title: Unavailability in a grace period is exempt
    exception_to: commitment.own-unavailability
    when: in_grace
    define:
      own_unavailable_mw: 0
    says:
      own_unavailable_mw: "any unavailability is exempt: response at {response_by_end}, grace until {response_by_end + grace_period}"
    examples:
      - {given: {in_grace: true}, gives: {own_unavailable_mw: 0}}

  - id: commitment.provided
    clause: [PS-8.2.2, PS-8.4.1, PS-8.9.2.8]
    status: decided
    title: Only volume that is confirmed and available is paid for, whatever the reason for the rest
    for_each: commitment
    define:
      provided_mw: confirmed_mw - unavailable_mw
    examples:
      - {given: {confirmed_mw: 50, available_mw: 30}, gives: {provided_mw: 30}}
      - {given: {confirmed_mw: 50, available_mw: 60}, gives: {provided_mw: 50}}

  - id: commitment.published
    clause: PS-8.4.2
    status: proposed
    title: The published confirmed and lapsed volumes are those that the rules give
    for_each: confirmation
    require: published_confirmed_mw == confirmed_mw and published_lapsed_mw == lapsed_mw
    otherwise: >
      {unit} is published with {published_confirmed_mw} confirmed and {published_lapsed_mw} lapsed,
      but the rules give {confirmed_mw} and {lapsed_mw}
    published: published_lapsed_mw if published_confirmed_mw == confirmed_mw else published_confirmed_mw
    expected: lapsed_mw if published_confirmed_mw == confirmed_mw else confirmed_mw
    examples:
      - {given: {published_confirmed_mw: 5, published_lapsed_mw: 5, confirmed_mw: 5, held_mw: 10}, holds: true}
      - {given: {published_confirmed_mw: 10, published_lapsed_mw: 0, confirmed_mw: 5, held_mw: 10}, holds: false}

  - id: commitment.every-holder
    clause: PS-8.4.2
    status: assumed
    title: Every order is confirmed or lapses, so published confirmations have a row for each holder
    for_each: confirmations
    require: not given(left_out)
    otherwise: "`published_confirmations` has no row for the orders of {left_out}"
    examples:
      - {given: {}, holds: true}
      - {given: {left_out: IE_A}, holds: false}
