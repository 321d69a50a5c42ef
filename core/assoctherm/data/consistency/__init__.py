"""The tests of thermodynamic consistency that journals ask of VLE data."""

from assoctherm.data.consistency.area import herington
from assoctherm.data.consistency.end_points import end_points
from assoctherm.data.consistency.measured import Measured, Volatility
from assoctherm.data.consistency.points import point_tests
from assoctherm.data.consistency.verdict import ConsistencyTest

__all__ = ["ConsistencyTest", "Measured", "Volatility", "end_points", "herington", "point_tests"]
