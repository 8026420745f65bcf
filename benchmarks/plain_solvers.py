"""Solves each auction of a case with one plain model, and prints the seconds spent in that loop alone.

Usage: python -m benchmarks.plain_solvers CASE {pyomo,highspy,pypsa} [EVERY]

EVERY samples one auction in so many. PyPSA needs the `benchmark` extra, and lets HiGHS print its banner,
so the result is the last line.
"""

import json
import logging
import sys
import time

import numpy as np

from dassa.engine.judging.judge import Judge
from dassa.engine.markets.dassa.auction.day import AuctionDay
from dassa.engine.optimise.solve import Solver
from dassa.pipeline.inputs import open_case

EXACT = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "threads": 1}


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


def with_highspy(steps, requirements):
    """The same model, passed to HiGHS as arrays."""
    import highspy

    category, price, size, divisible, opens = map(np.array, zip(*steps, strict=True))
    highs = highspy.Highs()
    for option, value in EXACT.items():
        highs.setOptionValue(option, value)
    count, whole, later = len(steps), np.flatnonzero(~divisible), np.flatnonzero(~opens)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, np.arange(count), price * size)
    highs.changeColsIntegrality(len(whole), whole, np.full(len(whole), highspy.HighsVarType.kInteger))
    rows, pairs = len(later), np.column_stack([later, later - 1]).ravel()
    highs.addRows(
        rows, np.full(rows, -np.inf), np.zeros(rows), 2 * rows, 2 * np.arange(rows), pairs, np.tile([1.0, -1.0], rows)
    )
    for mw, cover in requirements:
        if mw:
            counted = np.flatnonzero(np.isin(category, list(cover)))
            highs.addRow(mw, np.inf, len(counted), counted, size[counted])
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS found no optimum: {highs.getModelStatus()}")
    return highs.getObjectiveValue()


def with_pypsa(steps, requirements):
    """A generator for each step, committed at full output or not at all where it is non-divisible.

    Requirements overlap, which a bus balance cannot express, so they and the order of steps are added to PyPSA's
    model, and a free sink takes whatever is bought. The solution is not copied back into the network.
    """
    import pypsa

    logging.disable(logging.WARNING)
    pypsa.options.api.legacy_string_dtype = True  # its default, which it warns about unless it is set
    category, price, size, divisible, opens = map(np.array, zip(*steps, strict=True))
    names = np.array([f"step {index}" for index in range(len(steps))], dtype=object)
    network = pypsa.Network()
    network.add("Bus", "reserve")
    network.add(
        "Generator",
        names,
        bus="reserve",
        p_nom=size,
        marginal_cost=price,
        committable=~divisible,
        p_min_pu=np.where(divisible, 0.0, 1.0),
    )
    network.add("Generator", "sink", bus="reserve", p_nom=size.sum(), p_min_pu=-1, p_max_pu=0)
    model = network.optimize.create_model(include_objective_constant=False)
    output = model["Generator-p"].isel(snapshot=0)

    def share(indices):
        chosen = output.sel(name=names[indices]).rename(name="pair").assign_coords(pair=range(len(indices)))
        return chosen * (1 / size[indices])

    if len(later := np.flatnonzero(~opens)):
        model.add_constraints(share(later) - share(later - 1) <= 0, name="order")
    for number, (mw, cover) in enumerate(requirements):
        if mw:
            counted = names[np.isin(category, list(cover))]
            model.add_constraints(output.sel(name=counted).sum() >= mw, name=f"requirement {number}")
    # The direct interface spares PyPSA writing each model to a file.
    _, condition = model.solve(solver_name="highs", io_api="direct", **EXACT)
    if condition != "optimal":
        sys.exit(f"PyPSA found no optimum: {condition}")
    return model.objective.value


SOLVERS = {"pyomo": with_pyomo, "highspy": with_highspy, "pypsa": with_pypsa}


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
