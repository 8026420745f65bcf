"""Solves each auction of a case with one plain model, and prints the seconds spent in that loop alone.

Usage: python -m benchmarks.plain_solvers CASE pyomo
"""

import json
import sys
import time

from dassa.api.inputs import open_case
from dassa.engine.auction.day import AuctionDay
from dassa.engine.clearing.solve import Solver
from dassa.engine.judge import Judge


def steps_of(problem):
    """Each step's category, price in euro, size in MW, whether it is divisible, and whether it opens its bid."""
    return [
        (offer.category, price / 100, (end - offer.start(index)) / 1000, divisible, index == 0)
        for offer in problem.offers
        for index, (price, end, divisible) in enumerate(zip(offer.prices, offer.ends, offer.divisible, strict=True))
    ]


def with_pyomo(steps, requirements):
    """The share taken of each step, binary where it is non-divisible and never above the share of the step before.

    With rising prices that is enough to fill steps in order, so the model needs no other binaries.
    """
    import pyomo.environ as pyo
    from pyomo.contrib.solver.solvers.highs import Highs

    model = pyo.ConcreteModel()
    model.share = pyo.Var(range(len(steps)), domain=lambda _, i: pyo.UnitInterval if steps[i][3] else pyo.Binary)
    model.rules = pyo.ConstraintList()
    for index, step in enumerate(steps):
        if not step[4]:
            model.rules.add(model.share[index] <= model.share[index - 1])
    for mw, cover in requirements:
        if mw:
            model.rules.add(sum(s[2] * model.share[i] for i, s in enumerate(steps) if s[0] in cover) >= mw)
    model.cost = pyo.Objective(expr=sum(s[1] * s[2] * model.share[i] for i, s in enumerate(steps)))
    return Highs().solve(model, rel_gap=0, abs_gap=0, threads=1).incumbent_objective


SOLVERS = {"pyomo": with_pyomo}


def main(folder, name, every=1):
    case, book = open_case(folder, published=False)
    day = case.store.days("bids")[0]
    auctions = AuctionDay(case.on(day), Judge(book.on(day)))
    problems = [auctions.auction(key).problem for key in auctions.keys[:: int(every)]]
    inputs = [
        (steps_of(p), [(lots / 1000, cover) for lots, cover in zip(p.volumes, p.covers, strict=True)]) for p in problems
    ]
    SOLVERS[name](*inputs[0])
    start = time.perf_counter()
    costs = [SOLVERS[name](*each) for each in inputs]
    seconds = time.perf_counter() - start
    apart = max(
        abs(cost - Solver().solve(problem).cost / 100_000) for cost, problem in zip(costs, problems, strict=True)
    )
    print(
        json.dumps({"seconds": seconds, "auctions": len(inputs), "steps": case.store.rows["bids"], "apart_eur": apart})
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
