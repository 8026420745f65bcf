"""The clear as a Pyomo model, solved by HiGHS."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from dassa.engine.optimise.problem import Awards, Box, ClearingProblem, GaveUpError

# A node limit stops at the same place on every machine; the time limit is only a backstop.
NODE_LIMIT = 200_000
TIME_LIMIT_SECONDS = 300
_NOISE = 1e-6


class InfeasibleError(GaveUpError):
    """The solver finds that the model has no solution."""


def run_highs(model: Any) -> None:
    """Solve to a gap of zero and load the solution. Where HiGHS gives up, the best that it found is still loaded."""
    from pyomo.contrib.solver.common.results import TerminationCondition
    from pyomo.contrib.solver.solvers.highs import Highs

    results = Highs().solve(
        model,
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
        threads=1,
        rel_gap=0,
        abs_gap=0,
        time_limit=TIME_LIMIT_SECONDS,
        solver_options={
            "mip_max_nodes": NODE_LIMIT,
            # At the default, a step of 300,000 lots could be a third of a lot short and count as whole.
            "mip_feasibility_tolerance": 1e-9,
            "mip_heuristic_run_feasibility_jump": False,
            "output_flag": False,
        },
    )
    solved = results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied
    if solved or results.incumbent_objective is not None:
        results.solution_loader.load_vars()
    if not solved:
        error = InfeasibleError if "infeasible" in results.termination_condition.name.lower() else GaveUpError
        raise error(f"HiGHS stopped with the status {results.termination_condition.name}")


def solve_model(problem: ClearingProblem, box: Box) -> Awards:
    """A least-cost allocation within the box, by the solver's account."""
    # Divisible volume nearly always comes out in whole lots by itself, and the model is far quicker so.
    for whole_lots in (False, True):
        volumes = _solve(problem, box, whole_lots=whole_lots)
        if whole_lots or all(abs(volume - round(volume)) < _NOISE for volume in volumes):
            break
    return tuple(map(round, volumes))


def _solve(problem: ClearingProblem, box: Box, *, whole_lots: bool) -> list[float]:
    import pyomo.core as pyo

    pieces = {index: list(offer.pieces(*box[index])) for index, offer in enumerate(problem.offers)}
    keys = {(index, step): piece for index, own in pieces.items() for step, piece in enumerate(own)}
    lows = [low for low, _ in box]
    if not keys:
        return list(lows)
    size = {key: piece.end - piece.start for key, piece in keys.items()}

    model = pyo.ConcreteModel()
    model.part = pyo.Var(
        [key for key, piece in keys.items() if piece.divisible],
        domain=pyo.Integers if whole_lots else pyo.Reals,
        bounds=lambda _, *key: (0, size[key]),
    )
    model.whole = pyo.Var([key for key, piece in keys.items() if not piece.divisible], domain=pyo.Binary)
    taken = {key: model.part[key] if piece.divisible else size[key] * model.whole[key] for key, piece in keys.items()}

    # Divisible steps fill in order by themselves, as their prices rise. The others must be made to.
    model.in_order = pyo.ConstraintList()
    for index, own in pieces.items():
        blocks = [step for step, piece in enumerate(own) if not piece.divisible]
        for before, after in pairwise([None, *blocks, None]):
            between = range(0 if before is None else before + 1, len(own) if after is None else after)
            for key in ((index, step) for step in between):
                if before is not None:
                    model.in_order.add(taken[key] <= size[key] * model.whole[index, before])
                if after is not None:
                    model.in_order.add(taken[key] >= size[key] * model.whole[index, after])
            if before is not None and after is not None:
                model.in_order.add(model.whole[index, after] <= model.whole[index, before])

    model.requirements = pyo.ConstraintList()
    for volume, fixed, cover in zip(problem.volumes, problem.toward(lows), problem.covers, strict=True):
        counted = [taken[key] for key in keys if problem.offers[key[0]].category in cover]
        if counted and volume > fixed:
            model.requirements.add(pyo.quicksum(counted) >= volume - fixed)
    model.cost = pyo.Objective(expr=pyo.quicksum(piece.price * taken[key] for key, piece in keys.items()))
    if not len(model.requirements) and not any(piece.price for piece in keys.values()):
        return list(lows)
    run_highs(model)

    volumes = [float(low) for low in lows]
    for key, piece in keys.items():
        # A variable that the model never uses has no value.
        volumes[key[0]] += (
            (model.part[key].value or 0) if piece.divisible else size[key] * round(model.whole[key].value or 0)
        )
    return volumes
