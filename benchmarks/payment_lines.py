"""Synthetic DASSA payment lines through our rulebook, zen-engine (decimals) and OpenFisca (float32).

Usage: python -m benchmarks.payment_lines [LINES]

Needs the `benchmark` extra. Each engine works out the rule `payment.dassa` from the same seven inputs:

    order_price_eur = held_value_eur / held_mw
    earned_eur      = 0 if provided_mw == 0 else provided_mw * order_price_eur * availability_scalar * event_scalar
    exchange_rate   = gbp_per_eur if zone == "NI" else 1
    dassa_amount    = round(max(earned_eur, 0) * exchange_rate, 2), half away from zero

Only evaluation is timed, on one thread, as the best of several runs. Loading the rules, putting the inputs into the
form that each engine takes, and checking the answers are left out for all three.
"""

import datetime as dt
import os
import random
import sys
import time
from decimal import ROUND_HALF_UP, Decimal, localcontext
from importlib.metadata import version

# The peers use one thread, and Polars reads this when it is imported.
os.environ["POLARS_MAX_THREADS"] = "1"

import numpy as np
import polars as pl

from benchmarks.measure import machine
from dassa.pipeline.inputs import open_rulebook

DAY = dt.date(2027, 6, 15)
RUNS = 5
# Decimal places as in an audit, where the rules carry the availability scalar to twelve.
PLACES = {
    "provided_mw": 3,
    "held_mw": 3,
    "held_value_eur": 5,
    "availability_scalar": 12,
    "event_scalar": 2,
    "gbp_per_eur": 5,
}
ZEN_BATCH = 1000


def synthetic_lines(count):
    """Most units provide all that they hold, at one price. Some hold orders at two, so the average need not end."""
    draw = random.Random(1)

    def line():
        held = draw.randint(1_000, 75_000)
        second = draw.randrange(held) if draw.random() < 0.1 else 0
        whole = (
            draw.choices([held, draw.randrange(held), 0], [85, 12, 3])[0],
            held,
            (held - second) * draw.randint(1, 9_400) + second * draw.randint(1, 9_400),
            10**12 if draw.random() < 0.5 else draw.randrange(10**12),
            100 if draw.random() < 0.7 else draw.randrange(100),
            draw.randint(82_000, 90_000),
        )
        numbers = (Decimal(each).scaleb(-places) for each, places in zip(whole, PLACES.values(), strict=True))
        return *numbers, "NI" if draw.random() < 0.25 else "IE"

    return [line() for _ in range(count)]


def exact_cents(provided, held, value, availability, event, rate, zone):
    """The products fit in 60 digits and the division comes last, so that a half cent is seen as one."""
    with localcontext(prec=60):
        amount = max(provided * value * availability * event, 0) * (rate if zone == "NI" else 1) / held
        return int((amount * 100).to_integral_value(ROUND_HALF_UP))


def with_rulebook(lines):
    """The call that settlement makes, on the rulebook that ships."""
    payment = open_rulebook().on(DAY)["payment"]
    schema = {name: pl.Decimal(38, places) for name, places in PLACES.items()} | {"zone": pl.String()}
    frame = pl.DataFrame(dict(zip(schema, zip(*lines, strict=True), strict=True)), schema=schema)
    return lambda: payment.define(frame, "dassa_amount")["dassa_amount"]


def with_zen(lines):
    """One compiled expression, mapped over batches of JSON arrays.

    That is faster than named fields, Python objects, a call for each line or `evaluate_batch` on a decision graph.
    JSON is also how decimals reach zen-engine without passing through floats.
    """
    import zen

    provided, held, value, availability, event, rate, zone = (f"#[{index}]" for index in range(len(PLACES) + 1))
    # Dividing first, as the rule is written, is no faster, and 28 digits then round some half cents the wrong way.
    earned = f"{provided} * {value} * {availability} * {event}"
    amount = f'{provided} == 0 ? 0 : round(max([{earned}, 0]) * ({zone} == "NI" ? {rate} : 1) / {held}, 2)'
    expression = zen.compile_expression(f"map(lines, {amount})")
    rows = ["[" + "".join(f"{number.normalize():f}," for number in line[:-1]) + f'"{line[-1]}"]' for line in lines]
    batches = ['{"lines":[' + ",".join(rows[at : at + ZEN_BATCH]) + "]}" for at in range(0, len(rows), ZEN_BATCH)]
    return lambda: [amount for batch in batches for amount in expression.evaluate(batch)]


def with_openfisca(lines):
    """A variable for each input and each formula, with OpenFisca's own float32 arrays."""
    from openfisca_core import entities, indexed_enums, periods, simulations, taxbenefitsystems, variables

    class Zone(indexed_enums.Enum):
        IE = "Ireland"
        NI = "Northern Ireland"

    def order_price_eur(line, day):
        return line("held_value_eur", day) / line("held_mw", day)

    def earned_eur(line, day):
        provided = line("provided_mw", day)
        earned = provided * line("order_price_eur", day) * line("availability_scalar", day) * line("event_scalar", day)
        return np.where(provided == 0, 0, earned)

    def exchange_rate(line, day):
        return np.where(line("zone", day) == Zone.NI, line("gbp_per_eur", day), 1)

    def dassa_amount(line, day):
        # NumPy's own rounding takes a half to the even cent, which would count against OpenFisca unfairly.
        return np.floor(np.maximum(line("earned_eur", day), 0) * line("exchange_rate", day) * 100 + 0.5) / 100

    entity = entities.build_entity("line", "lines", "A payment line", is_person=True)
    system = taxbenefitsystems.TaxBenefitSystem([entity])
    formulas = {each.__name__: each for each in (order_price_eur, earned_eur, exchange_rate, dassa_amount)}
    declared = {name: {} for name in PLACES} | {name: {"formula": formula} for name, formula in formulas.items()}
    declared["zone"] = {"value_type": indexed_enums.Enum, "possible_values": Zone, "default_value": Zone.IE}
    common = {"value_type": float, "entity": entity, "definition_period": periods.DateUnit.DAY}
    for name, own in declared.items():
        system.add_variable(type(name, (variables.Variable,), common | own))

    day = periods.period(DAY.isoformat())
    simulation = simulations.SimulationBuilder().build_default_simulation(system, len(lines))
    for name, column in zip([*PLACES, "zone"], zip(*lines, strict=True), strict=True):
        simulation.set_input(name, day, np.array(column, dtype=str if name == "zone" else np.float32))

    def run():
        # Otherwise every run but the first would only read the cache.
        for name in formulas:
            simulation.delete_arrays(name)
        return simulation.calculate("dassa_amount", day)

    return run


def measure(run, expected):
    """The best time, and how many cents each wrong line is out by."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        amounts = run()
        times.append(time.perf_counter() - start)
    # Both peers hand back floats, which are read as the nearest cent.
    cents = (amount * 100 if isinstance(amount, Decimal) else round(float(amount) * 100) for amount in amounts)
    return min(times), [abs(got - due) for got, due in zip(cents, expected, strict=True) if got != due]


def main(count=1_000_000):
    lines = synthetic_lines(int(count))
    expected = [exact_cents(*line) for line in lines]
    print(f"{machine()}; {len(lines):,} lines, one thread, best of {RUNS}; checked against Python's Decimal")
    seconds, errors = {}, {}
    for name, engine in {
        "dassa-audit": with_rulebook,
        "zen-engine": with_zen,
        "openfisca-core": with_openfisca,
    }.items():
        seconds[name], errors[name] = measure(engine(lines), expected)
        worst = f", by at most {max(errors[name]) / 100:.2f}" if errors[name] else ""
        print(f"{name} {version(name)}: {seconds[name]:.4f} s; {len(errors[name]):,} lines wrong{worst}")
    for peer in ("zen-engine", "openfisca-core"):
        print(f"dassa-audit is {seconds[peer] / seconds['dassa-audit']:.2f} times as fast as {peer}")
    if errors["dassa-audit"]:
        sys.exit("our amounts differ from Decimal's")


if __name__ == "__main__":
    main(*sys.argv[1:])
