"""A figure that a tie in an unpublished stage could explain is unchecked, not a breach."""

from __future__ import annotations

from attrs import evolve

from dassa.engine.judging.judge import Fault

TIED_RECORD = "the unit's scalars rest on awards, trades or RAD assignments that are not published, and could tie"
TIED_RAD = "no RAD assignments are published, and offers tie"


def as_unchecked(fault: Fault, uncertainty: str) -> Fault:
    message = f"{fault.finding.message[:-1]}; this is unchecked, as {uncertainty}."
    return evolve(fault, check=None).but(severity="unchecked", impact_eur=None, message=message)
