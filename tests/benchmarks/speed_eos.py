"""Bubble pressures of ethanol + hexane with nlf-hb, beside two compiled equations of state.

The three models differ, so their answers can agree only as well as they all match the real mixture.
"""

import feos
import numpy as np
import teqp
from numpy.testing import assert_allclose
from timing import best_times, faster

import assoctherm as at
from assoctherm.sdk import R

T = 323.15
X1 = (np.arange(1000) + 0.5) / 1000
X = np.column_stack([X1, 1 - X1])


def rows():
    mixture = at.Mixture(["ethanol", "hexane"], "nlf-hb")
    point = mixture.bubble_pressure(T, X)
    pc_saft, cpa = feos_pc_saft(point.P), teqp_cpa(mixture, point)
    for peer in (pc_saft, cpa):
        assert_allclose(peer(), point.P, rtol=0.2)
        assert np.abs(peer() / point.P - 1).mean() < 0.05
    tested, untested, of_feos, of_teqp = (
        seconds / len(X)
        for seconds in best_times(
            lambda: mixture.bubble_pressure(T, X),
            lambda: mixture.bubble_pressure(T, X, stability=False),
            pc_saft,
            cpa,
        )
    )
    work = "1,000 bubble pressures with nlf-hb"
    yield faster(f"{work}, `stability=False`", untested, "feos PC-SAFT", of_feos, 1)
    yield faster(f"{work}, `stability=False`", untested, "teqp CPA", of_teqp, 1)
    yield faster(f"{work}, with the stability test", tested, "feos PC-SAFT, no test", of_feos, 1)
    yield faster(f"{work}, with the stability test", tested, "teqp CPA, no test", of_teqp)


def feos_pc_saft(P_guess):
    """Its batch call, with the pure parameters of Gross and Sadowski (2001, 2002)."""
    feos.set_num_threads(1)
    sites = [{"kappa_ab": 0.032384, "epsilon_k_ab": 2653.4, "na": 1, "nb": 1}]
    ethanol = feos.PureRecord(
        feos.Identifier(name="ethanol"),
        46.069,
        m=2.3827,
        sigma=3.1771,
        epsilon_k=198.24,
        association_sites=sites,
    )
    hexane = feos.PureRecord(
        feos.Identifier(name="hexane"), 86.177, m=3.0576, sigma=3.7983, epsilon_k=236.77
    )
    model = feos.EquationOfState.pcsaft(feos.Parameters.new_binary([ethanol, hexane], k_ij=0.03))
    states = np.column_stack([np.full(len(X), T), X1, P_guess])
    return lambda: feos.Property.bubble_point_pressure(model, states)[0]


def teqp_cpa(mixture, point):
    """Its Newton solver, one state a call, each started from the solution of the one before."""
    ethanol = {"a0i / Pa m^6/mol^2": 0.86716, "bi / m^3/mol": 4.911e-5, "c1": 0.7369}
    ethanol |= {"Tc / K": 513.92, "epsABi / J/mol": 21532.0, "betaABi": 0.008, "sites": ["e", "H"]}
    hexane = {"a0i / Pa m^6/mol^2": 2.3681, "bi / m^3/mol": 1.0789e-4, "c1": 0.8313}
    hexane |= {"Tc / K": 507.6, "epsABi / J/mol": 0.0, "betaABi": 0.0, "sites": []}
    cpa = {"cubic": "SRK", "radial_dist": "KG", "pures": [ethanol, hexane], "R_gas / J/mol/K": R}
    cpa["kmat"] = [[0, 0.03], [0.03, 0]]
    # Its schema asks for a "class", and its code for "sites".
    model = teqp.make_model({"kind": "CPA", "model": cpa}, validate=False)
    first = (
        X[0] * mixture.density(T, point.P[0], X[0], "liquid"),
        point.y[0] * mixture.density(T, point.P[0], point.y[0], "vapor"),
    )

    def pressures():
        (liquid, vapor), found = first, []
        for x in X:
            _, liquid, vapor = model.mix_VLE_Tx(T, liquid, vapor, x, 1e-9, 1e-9, 1e-9, 1e-9, 20)
            density = vapor.sum()
            found.append(density * R * T * (1 + model.get_Ar01(T, density, vapor / density)))
        return np.array(found)

    return pressures
