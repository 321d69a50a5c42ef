"""The work on one system, as any process on any machine does it."""

import warnings
from collections.abc import Mapping, Sequence
from importlib import metadata
from typing import Any, Self, TypeAlias

import attrs

from assoctherm import fitting, registry, sdk

Row: TypeAlias = dict[str, Any]


@attrs.frozen
class Job:
    """`compare`'s options, and the models that every worker must have for rows to be comparable."""

    options: Mapping[str, Any]
    models: tuple[str, ...]
    disabled: tuple[str, ...]

    @classmethod
    def here(cls, options: Mapping[str, Any]) -> Self:
        """The job with this process's models. An unknown name is refused once, not in each row."""
        catalog = registry.catalog()
        for name in options.get("models") or ():
            catalog.model(name)
        if options.get("vapor"):
            catalog.vapor(options["vapor"])
        return cls(options, tuple(catalog.specs), tuple(catalog.disabled))

    @property
    def settings(self) -> str:
        """All that a row depends on besides its data."""
        points = metadata.entry_points(group="assoctherm")
        versions = sorted(f"{p.name} {p.dist.version}" for p in points if p.dist)
        return repr((sorted(self.options.items()), self.models, versions))

    def __call__(self, data: Sequence[sdk.Dataset]) -> Row:
        """A ranking, or the reason why the data have none. Any other failure is raised."""
        with warnings.catch_warnings(action="ignore"):
            self._match_models()
            try:
                return _ranked(fitting.compare(data, **self.options))
            except sdk.AssocthermError as error:
                return failed(str(error))

    def _match_models(self) -> None:
        if tuple(registry.catalog().disabled) != self.disabled:
            registry.disable_plugins(*self.disabled)
        if differing := set(registry.catalog().specs).symmetric_difference(self.models):
            raise sdk.PluginError(
                f"A worker and this machine differ in the models {', '.join(sorted(differing))}. "
                "Install the same plugins on both."
            )


def failed(reason: str) -> Row:
    """The row of a system or a file that has no ranking."""
    return {"status": "failed", "reason": reason}


def _ranked(ranking: fitting.Ranking) -> Row:
    best = ranking[0]
    return {
        "status": "ranked",
        **best.summary(),
        "vapor": best.mixture.vapor,
        "values": {row["parameter"]: row["value"] for row in best.table()},
        "as_good": list(ranking.as_good),
        "ranking": [fit.model for fit in ranking],
        "reason": ranking.reason,
        "warnings": [*ranking.warnings, *best.warnings],
    }
