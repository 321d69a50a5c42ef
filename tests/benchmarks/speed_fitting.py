"""A small fit beside phasepy's, and the whole `compare` command beside loading two components."""

import os
import subprocess
import sys

import numpy as np
import peers
from timing import best_times, costs, faster

import assoctherm as at

LOAD = "import thermo; thermo.ChemicalConstantsPackage.from_IDs(['ethanol', 'hexane'])"


def rows():
    yield small_fit()
    yield cold_comparison()


def small_fit():
    from phasepy.fit import fit_uniquac

    x = np.linspace(0.03, 0.97, 20)
    exact = peers.ours().bubble_pressure(340.0, np.column_stack([x, 1 - x]))
    data = at.Dataset(components=peers.NAMES, T=exact.T, P=exact.P, x=exact.x, y=exact.y)
    components, found = peers.ours().components, {}
    mixture, sizes = peers.phasepy_model().mezcla, {"r": peers.R, "q": peers.Q}

    def ours():
        fit = at.fit("uniquac", data, components=components, vapor="ideal", parameters=sizes)
        found["ours"] = np.array(fit.parameters["a"])[[0, 1], [1, 0]]

    def phasepy():
        points = (exact.x.T, exact.y.T, exact.T, exact.P / 1e5)
        found["phasepy"] = fit_uniquac([50.0, 50.0], mixture, points, virialmodel="ideal_gas").x

    times = best_times(ours, phasepy, rounds=2)
    truth = peers.MISCIBLE[[0, 1], [1, 0]]
    np.testing.assert_allclose(found["ours"], truth, rtol=1e-6)
    # phasepy's optimiser stops short of the minimum, within about 1 %.
    np.testing.assert_allclose(found["phasepy"], truth, rtol=0.02)
    return faster("UNIQUAC fitted to 20 points", times[0], "phasepy", times[1], at_least=20)


def cold_comparison():
    command = ["-m", "assoctherm", "compare", "--example", "ethanol-hexane"]
    times = np.min([[process_time(command), process_time(["-c", LOAD])] for _ in range(3)], axis=0)
    work = "`compare --example ethanol-hexane`, as a new process"
    return costs(work, times[0], "a process that calls `from_IDs`", times[1], at_most=5)


def process_time(arguments):
    """The CPU time of a new Python process, or its wall time where the system tells no other."""
    # An installed package has its bytecode, as the peers do, so a source tree must keep its own.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    before = os.times()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=environment)
    spent = np.subtract(os.times(), before)
    return spent[2] + spent[3] or spent[4]
