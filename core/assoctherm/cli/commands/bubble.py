"""`assoctherm bubble`: bubble points."""

from assoctherm.cli import states
from assoctherm.cli.model_options import MixtureOptions
from assoctherm.cli.saturation import NoStability, saturate
from assoctherm.cli.state_output import StateOutput


def bubble(
    T: states.Temperatures = None,
    P: states.Pressures = None,
    x: states.Liquids = None,
    *,
    described: MixtureOptions,
    no_stability: NoStability = False,
    out: StateOutput,
) -> None:
    """Calculate bubble points.

    Where a liquid begins to boil: the pressure at T, or the temperature at P.

    For example: assoctherm bubble unifac ethanol water -P 1atm -x 0.3
    """
    saturate("x", x, described, T, P, not no_stability, out)
