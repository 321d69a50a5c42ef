"""The numbers that a fit adjusts, as one scaled vector."""

from collections.abc import Mapping

import numpy as np

from assoctherm import registry, sdk


def with_entries(
    spec: registry.ModelSpec, values: registry.Values, numbers: Mapping[sdk.Entry, float]
) -> registry.Values:
    """A copy of `values` with these entries replaced, and their mirror images with them."""
    changed = dict(values)
    for (name, at), number in numbers.items():
        parameter = spec.parameters[name]
        if not at:
            changed[name] = int(number) if parameter.is_whole else float(number)
            continue
        if changed[name] is values[name]:
            changed[name] = np.array(values[name])
        changed[name][at] = number
        if parameter.symmetry:
            changed[name][at[::-1]] = number if parameter.symmetry == "symmetric" else -number
    return changed
