"""Checks an audit's hashes and certificates in whole numbers. It needs only Python: `python check.py DIR`.

A certificate is one line of JSON. Volumes are in lots and prices in ticks, so a cost is in lots times ticks.

    bids           each with its category, and for each step its price, cumulative volume and divisibility
    requirements   each with the lots to buy, and the categories that count toward it
    allocation     the lots awarded on each bid, and `cost`, what that comes to
    published_mw   the published awards, if any; `published_is` says how they compare with the allocation
    lower_bound    no allocation costs less. Where it equals `cost`, the allocation is proved least-cost.
    tree           the proof of that bound, in depth-first order

The proof starts with each bid free to win anything from nothing to all of it. Each entry settles one such box:

    ["split", bid, a, b]   The bid wins at most a, or at least b. The two halves follow.
    ["short", r]           Even the most that the box allows leaves requirement r short.
    ["duals", y0, y1, ...] A price for each requirement, none negative, in units of 1/dual_scale of a tick.

Why duals give a bound: an allocation that meets every requirement costs at least its cost less each dual
times that requirement's surplus. That is the sum of dual times lots, plus, for each lot taken, its price less the
duals that cover it. It is least when exactly the lots with a negative margin are taken, as far as the box allows.
"""

from __future__ import annotations

import hashlib
import json
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

CERTIFICATES = "certificates.jsonl"


class RefusedError(Exception):
    """A claim does not hold."""


class Step(NamedTuple):
    start: int
    end: int
    price: int
    divisible: bool


class Bid(NamedTuple):
    unit: str
    steps: list[Step]
    # The requirements that it counts toward.
    counts_for: list[int]


class Checked(NamedTuple):
    auction: str
    gap_eur: Fraction
    published_is: str | None


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise RefusedError(otherwise)


def whole(value: Any) -> int:
    require(type(value) is int, f"{value!r} is not a whole number")
    return int(value)


def rebuild(certificate: dict[str, Any]) -> tuple[list[Bid], list[int]]:
    """The bids, and the lots that each requirement needs."""
    requirements, bids = certificate["requirements"], []
    for bid in certificate["bids"]:
        ends = [whole(lots) for lots in bid["cumulative_lots"]]
        columns = [0, *ends[:-1]], ends, map(whole, bid["ticks"]), bid["divisible"]
        steps = [Step(*step) for step in zip(*columns, strict=True)]
        require(all(step.start < step.end for step in steps), f"the volumes of {bid['unit']} do not rise")
        counts_for = [index for index, each in enumerate(requirements) if bid["category"] in each["covers"]]
        bids.append(Bid(bid["unit"], steps, counts_for))
    return bids, [whole(each["lots"]) for each in requirements]


def taken(step: Step, award: int) -> int:
    """Steps fill in order."""
    return min(max(award, step.start), step.end) - step.start


def toward(requirement: int, bids: list[Bid], awards: list[int]) -> int:
    return sum(award for bid, award in zip(bids, awards, strict=True) if requirement in bid.counts_for)


def cost_of(bids: list[Bid], needs: list[int], awards: list[int]) -> int | None:
    """None where the awards break a bid or leave a requirement short."""
    cost = 0
    for bid, award in zip(bids, awards, strict=True):
        if not 0 <= award <= bid.steps[-1].end or any(s.start < award < s.end and not s.divisible for s in bid.steps):
            return None
        cost += sum(step.price * taken(step, award) for step in bid.steps)
    return cost if all(toward(index, bids, awards) >= lots for index, lots in enumerate(needs)) else None


def scaled_bound(bids: list[Bid], needs: list[int], box: list[tuple[int, int]], duals: list[int], scale: int) -> int:
    require(all(dual >= 0 for dual in duals), "a dual is negative")
    bound = sum(dual * lots for dual, lots in zip(duals, needs, strict=True))
    for bid, (least, most) in zip(bids, box, strict=True):
        charge = sum(duals[index] for index in bid.counts_for)
        for step in bid.steps:
            margin = step.price * scale - charge
            bound += margin * taken(step, most if margin < 0 else least)
    return bound


def check_tree(bids: list[Bid], needs: list[int], tree: list[list[Any]], scale: int, lower_bound: int) -> None:
    require(scale > 0, "the scale of the duals is not positive")
    boxes = [[(0, bid.steps[-1].end) for bid in bids]]
    for kind, *figures in tree:
        require(bool(boxes), "the proof has an entry too many")
        box, figures = boxes.pop(), [whole(figure) for figure in figures]
        if kind == "split":
            index, at_most, at_least = figures
            require(0 <= index < len(bids), "the proof splits a bid that is not there")
            block = any((s.start, s.end) == (at_most, at_least) and not s.divisible for s in bids[index].steps)
            require(block or at_least == at_most + 1, "a split in the proof leaves out some awards")
            least, most = box[index]
            for half in ((max(least, at_least), most), (least, min(most, at_most))):
                boxes.append([*box[:index], half, *box[index + 1 :]])
        elif kind == "short":
            (index,) = figures
            most_awards = [most for _, most in box]
            short = 0 <= index < len(needs) and toward(index, bids, most_awards) < needs[index]
            require(short, "a requirement that the proof calls short can be met")
        else:
            require(kind == "duals", f"{kind!r} is no part of a proof")
            # Costs are whole, so one above lower_bound - 1 is at least lower_bound.
            enough = scaled_bound(bids, needs, box, figures, scale) > (lower_bound - 1) * scale
            require(enough, "the duals do not give the lower bound that is claimed")
    require(not boxes, "the proof stops before it has covered every allocation")


def compare_published(certificate: dict[str, Any], bids: list[Bid], needs: list[int], cost: int) -> str | None:
    if certificate["published_mw"] is None:
        return None
    lots = {unit: Fraction(mw) / Fraction(certificate["lot_mw"]) for unit, mw in certificate["published_mw"].items()}
    if lots.keys() - {bid.unit for bid in bids} or any(each.denominator != 1 for each in lots.values()):
        return "infeasible"
    published = cost_of(bids, needs, [int(lots.get(bid.unit, 0)) for bid in bids])
    return "infeasible" if published is None else "dearer" if published > cost else "as cheap"


def check_certificate(certificate: dict[str, Any]) -> Checked:
    """Raises RefusedError unless every claim in it holds."""
    require(certificate["format"] == 1, "its format is not known to this checker")
    bids, needs = rebuild(certificate)
    cost, lower_bound = whole(certificate["cost"]), whole(certificate["lower_bound"])
    actual = cost_of(bids, needs, [whole(award) for award in certificate["allocation"]])
    require(actual is not None, "the allocation breaks a bid or leaves a requirement short")
    require(actual == cost, f"the allocation costs {actual}, not {cost}")
    require(lower_bound <= cost, "the lower bound is above the cost")
    check_tree(bids, needs, certificate["tree"], whole(certificate["dual_scale"]), lower_bound)
    published_is = compare_published(certificate, bids, needs, cost)
    require(published_is == certificate["published_is"], f"the published awards are {published_is}, unlike the claim")
    gap = (cost - lower_bound) * Fraction(certificate["lot_mw"]) * Fraction(certificate["tick_eur"])
    return Checked(certificate["auction"], gap, published_is)


def sha256_of(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def check_lines(path: Path, failures: list[str]) -> Iterator[Checked]:
    with path.open("rb") as file:
        for number, line in enumerate(file, 1):
            place = f"{CERTIFICATES}, line {number}"
            try:
                certificate = json.loads(line)
                place += f" ({certificate['auction']})"
                yield check_certificate(certificate)
            except RefusedError as error:
                failures.append(f"{place}: {error}")
            except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
                failures.append(f"{place}: this is not a whole certificate")


def auction_of(finding: dict[str, Any]) -> str:
    return "{trading_day} period {period} {service} {direction}".format(**finding)


def check_report(report: dict[str, Any], checked: list[Checked]) -> None:
    """The report may claim no more than the certificates prove, nor be silent on awards that they fault."""
    summary = report["summary"]
    reported = {auction_of(each) for each in report["findings"] if each["stage"] == "clearing"}
    proved = {each.auction for each in checked if not each.gap_eur}
    claimed = summary["auctions_proved"]
    require(
        len(proved) == claimed, f"it says that {claimed} auctions are proved, and the certificates prove {len(proved)}"
    )
    gaps = {auction: Fraction(gap) for auction, gap in summary["unproved_gaps_eur"].items()}
    require(gaps == {each.auction: each.gap_eur for each in checked if each.gap_eur}, "its gaps are not those proved")
    # An amendment may have withdrawn the rule.
    for each in () if summary["amendments"] else checked:
        silent = each.published_is in ("dearer", "infeasible") and each.auction not in reported
        require(not silent, f"it does not report that the published awards of {each.auction} are {each.published_is}")


def check_folder(folder: Path) -> tuple[list[Checked], list[str]]:
    """The certificates that hold, and every failure."""
    failures: list[str] = []
    try:
        outputs = dict(json.loads((folder / "manifest.json").read_bytes())["outputs"])
    except (OSError, ValueError, LookupError, TypeError):
        return [], ["manifest.json: it is missing or damaged"]
    for name in sorted({*outputs, "findings.json", CERTIFICATES}):
        digest = sha256_of(folder / name) if Path(name).name == name else None
        if digest is None or digest != outputs.get(name):
            failures.append(f"{name}: it is {'not the file that the manifest lists' if digest else 'missing'}")
    before = len(failures)
    checked = list(check_lines(folder / CERTIFICATES, failures)) if (folder / CERTIFICATES).is_file() else []
    counts = Counter(each.auction for each in checked)
    failures += [f"{CERTIFICATES}: {name} has {count} certificates" for name, count in counts.items() if count > 1]
    try:
        if len(failures) == before:
            check_report(json.loads((folder / "findings.json").read_bytes()), checked)
    except RefusedError as error:
        failures.append(f"findings.json: {error}")
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        failures.append("findings.json: it has no whole summary")
    return checked, failures


if __name__ == "__main__":
    good, bad = check_folder(Path(sys.argv[1]))
    print(*bad, f"{len(good)} certificate(s) hold, {sum(not each.gap_eur for each in good)} with no gap.", sep="\n")
    sys.exit(1 if bad else 0)
