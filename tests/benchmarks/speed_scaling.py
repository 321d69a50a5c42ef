"""The cost of association and of a split, and time and memory from 100,000 to 10,000,000 states."""

import tracemalloc
from functools import partial

import attrs
import numpy as np
import peers
from peers import P
from timing import Row, best_times, costs, takes

import assoctherm as at


def rows():
    yield from association()
    yield from splitting()
    mixture = peers.ours()
    for name, call in {
        "ln gamma": mixture.ln_gamma,
        "bubble pressure, `stability=False`,": partial(mixture.bubble_pressure, stability=False),
        "TP flash": lambda T, x: mixture.flash(T, P, x),
    }.items():
        yield from scaling(name, call)


def states(count):
    rng = np.random.default_rng(0)
    return rng.uniform(325, 350, count), rng.dirichlet([1, 1], count)


def association():
    T, x = states(100_000)
    plain = peers.ours()
    for model, solvent, more, limit in (
        ("a-uniquac", "hexane", {}, 2),
        ("as-uniquac", "benzene", {"A1": 0.5}, 15),
    ):
        parameters = {"a": [[0, -20], [100, 0]], "A0": [-5.5, None], "B0": [3000, None]} | more
        mixture = at.Mixture(["ethanol", solvent], model, parameters=parameters)
        mine, other = best_times(lambda m=mixture: m.ln_gamma(T, x), lambda: plain.ln_gamma(T, x))
        work = f"`{model}` ln gamma at 100,000 states"
        yield costs(work, mine / len(T), "`uniquac`", other / len(T), limit)


def splitting():
    mixture, x = peers.ours(peers.SPLITTING), states(1000)[1]
    point = mixture.bubble_temperature(P, x)
    for work, call in {
        "bubble temperatures": lambda: mixture.bubble_temperature(P, x),
        "dew temperatures": lambda: mixture.dew_temperature(P, x),
        "TP flashes": lambda: mixture.flash(point.T - 1, P, x),
    }.items():
        yield takes(f"1,000 {work}, with a liquid split", best_times(call)[0] / len(x))


def scaling(name, call):
    many = states(10_000_000)
    # As many states each way, so that a lucky moment cannot favour the short call.
    parts = list(zip(*(np.split(array, 100) for array in many), strict=True))

    def in_parts():
        for part in parts:
            call(*part)

    short, long = best_times(in_parts, lambda: call(*many), rounds=3, once_above=30)
    yield costs(f"{name} at 10,000,000 states", long / 1e7, "at 100,000", short / 1e7, 1.25)
    few = parts[0]
    tracemalloc.start()
    result = call(*few)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    given = sum(array.nbytes for array in few)
    arrays = attrs.astuple(result) if attrs.has(type(result)) else [result]
    held, peak = given + sum(array.nbytes for array in arrays if array is not None), given + peak
    yield Row(
        f"peak memory of {name} at 100,000 states",
        f"{peak / 1e6:.1f} MB",
        f"input and output, {held / 1e6:.1f} MB",
        f"{peak / held:.2f} times",
        "under 3",
        peak < 3 * held,
    )
