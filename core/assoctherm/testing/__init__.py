"""Checks that any plugin runs on its models with pytest.

```python
test_conformance = conformance(Case("my-model", ["ethanol", "hexane"], parameters={"A": 1.2}))
```
"""

from collections.abc import Callable

from assoctherm.testing.case import Case, ConformanceError
from assoctherm.testing.derivatives import check_closed_forms, check_derivatives, check_gibbs_duhem
from assoctherm.testing.fits import check_recovery, check_save_and_load
from assoctherm.testing.invariance import check_batch, check_order
from assoctherm.testing.limits import check_association, check_infinite_dilution, check_pure_limits

CHECKS: tuple[Callable[[Case], None], ...] = (
    check_gibbs_duhem,
    check_derivatives,
    check_closed_forms,
    check_pure_limits,
    check_infinite_dilution,
    check_association,
    check_order,
    check_batch,
    check_save_and_load,
    check_recovery,
)


def conformance(*cases: Case) -> Callable[[Case, Callable[[Case], None]], None]:
    """A pytest test that runs every check on every case. Give it a name that starts with `test`."""
    import pytest

    if not cases:
        raise ValueError("conformance needs at least one Case.")

    # A model's own warnings, such as of a declared defect, are expected at the states tried here.
    @pytest.mark.filterwarnings("ignore::assoctherm.AssocthermWarning")
    @pytest.mark.parametrize("check", CHECKS, ids=lambda c: c.__name__.removeprefix("check_"))
    @pytest.mark.parametrize("case", cases, ids=str)
    def test(case: Case, check: Callable[[Case], None]) -> None:
        check(case)

    return test


__all__ = [
    "CHECKS",
    "Case",
    "ConformanceError",
    "check_association",
    "check_batch",
    "check_closed_forms",
    "check_derivatives",
    "check_gibbs_duhem",
    "check_infinite_dilution",
    "check_order",
    "check_pure_limits",
    "check_recovery",
    "check_save_and_load",
    "conformance",
]
