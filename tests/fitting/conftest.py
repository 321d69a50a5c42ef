"""Mixtures with known parameters, and exact data made from them."""

import numpy as np
import pytest

import assoctherm as at


def binary(x1):
    return np.column_stack([x1, 1 - np.asarray(x1)])


class Maker:
    """Exact data sets of a mixture."""

    def __init__(self, components, model, **parameters):
        self.mixture = at.Mixture(components, model, parameters=parameters)
        self.parameters = parameters

    def dataset(self, **fields):
        return at.Dataset(components=self.mixture.components, **fields)

    def vle(self, T=None, P=None, x=None, y=True):
        x = binary(np.linspace(0.05, 0.95, 13)) if x is None else x
        found = self.mixture.bubble_temperature(P, x) if P else self.mixture.bubble_pressure(T, x)
        return self.dataset(T=found.T, P=found.P, x=x, y=found.y if y else None)

    def he(self, T):
        x = binary(np.linspace(0.1, 0.9, 7))
        return self.dataset(T=T, x=x, HE=self.mixture.excess_enthalpy(T, x))

    def gamma_inf(self, T):
        x = np.repeat([[0.0, 1.0], [1.0, 0.0]], len(T), axis=0)
        T = np.tile(T, 2)
        return self.dataset(T=T, x=x, gamma_inf=np.exp(self.mixture.ln_gamma(T, x))[x == 0])

    def lle(self, T):
        liquids = np.array([self.mixture.liquid_split(one) for one in T])
        return self.dataset(T=T, x=liquids[:, 0], x_II=liquids[:, 1])


@pytest.fixture(scope="session")
def maker():
    return Maker


@pytest.fixture(scope="session")
def miscible():
    return Maker(["ethanol", "water"], "nrtl", a=[[0, -30], [620, 0]])


@pytest.fixture(scope="session")
def splitting():
    return Maker(["methanol", "hexane"], "nrtl", a=[[0, 520], [400, 0]])


@pytest.fixture(scope="session")
def ternary():
    a = [[0, 90, -20], [-60, 0, -30], [300, 620, 0]]
    return Maker(["methanol", "ethanol", "water"], "nrtl", a=a)


@pytest.fixture(scope="session")
def ethanol_hexane():
    return at.example("ethanol-hexane")[0]


@pytest.fixture(scope="session")
def ethanol_water():
    return at.example("ethanol-water")[0]
