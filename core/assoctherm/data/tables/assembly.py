"""From the columns of one table to series of points."""

import re
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from assoctherm.data.compounds import system_name
from assoctherm.data.options import COMPONENTS, column_option, unit_option
from assoctherm.data.series import Series, completed, from_mass_fractions
from assoctherm.data.tables.alignment import Column
from assoctherm.data.tables.mixtures import Rows, by_component, mixtures_in, place_of
from assoctherm.data.tables.quantities import Quantities
from assoctherm.data.units import Basis, find_basis
from assoctherm.sdk import Array, DataError, warn
from assoctherm.sdk.measurements import ROUNDING

_FIELDS = {
    "vle": ("T", "P", "x", "y"),
    "he": ("T", "x", "HE", "P"),
    "lle": ("T", "x", "x_II", "P"),
    "gamma_inf": ("T", "gamma_inf", "x", "P"),
}
_REQUIRED = {"vle": 3, "he": 3, "lle": 1, "gamma_inf": 2}
_SECOND_LIQUID = re.compile(r"ii|''|beta|.*2")


@attrs.define(eq=False)
class Assembly:
    """One table. Its whole columns are read once; each mixture then takes its rows."""

    table: Quantities
    values: dict[str, Array] = attrs.field(factory=dict)
    uncertainty: dict[str, Array] = attrs.field(factory=dict)
    phases: dict[str, list[Column]] = attrs.field(factory=dict)
    _bases: dict[Column, Basis] = attrs.field(factory=dict)
    _whole: dict[Column, tuple[Array, Array | None]] = attrs.field(factory=dict)

    def series(self) -> Iterator[Series]:
        """A series for each mixture and kind, with T, P and HE still in the table's units."""
        self._read_quantities()
        self._read_phases()
        kinds = [kind for kind in self._kinds() if self.table.options.kind in (None, kind)]
        if kinds and "T" not in self.values:
            raise DataError(self.table.lacking("T"))
        for rows in (
            mixtures_in(self.table.columns, self.table.stated, self.table.options) if kinds else ()
        ):
            notes = [*self.table.notes, *rows.notes]
            values = {field: column[rows.points] for field, column in self.values.items()}
            spreads = {field: u[rows.points] for field, u in self.uncertainty.items()}
            self._add_compositions(rows, values, spreads, notes)
            self._add_partial_pressures(rows, values, notes)
            for kind in kinds:
                for fields in self._solutes(rows, values) if kind == "gamma_inf" else [values]:
                    series = Series(
                        kind=kind,
                        compounds=rows.compounds,
                        values={f: fields[f] for f in _FIELDS[kind] if f in fields},
                        uncertainty={f: u for f, u in spreads.items() if f in _FIELDS[kind]},
                        source=rows.source,
                        notes=tuple(notes),
                    )
                    yield from self._complete_points(series, rows, quiet=len(kinds) > 1)

    def _read_quantities(self) -> None:
        table = self.table
        partials = [c for c in table.of("p") if c.heading.sure or not table.of("y")]
        for field in ("T", "P", "HE"):
            if field == "P" and len(partials) > 1 and not table.of("P"):
                continue
            if (values := table.quantity(field)) is not None:
                self.values[field] = values
                u = table.uncertainty(field, next(iter(table.of(field)), None), values)
                self.uncertainty |= {} if u is None else {field: u}
        if partials and not table.of("y"):
            self.phases["p"] = partials
        for column in [*self.phases.get("p", ()), *table.of("gamma_inf")]:
            self._whole[column] = table.values(column), None
        if len(gammas := table.of("gamma_inf")) == 1:
            u = table.uncertainty("gamma_inf", gammas[0], table.values(gammas[0]))
            self.uncertainty |= {} if u is None else {"gamma_inf": u}

    def _read_phases(self) -> None:
        table = self.table
        liquids = table.of("x")
        marks = list(dict.fromkeys(column.heading.phase for column in liquids))
        if len(marks) > 2:
            raise DataError(f"It has columns of {len(marks)} liquids. Choose two with --column.")
        marks.sort(key=lambda mark: bool(_SECOND_LIQUID.fullmatch(mark)))
        only_second = len(marks) == 1 and _SECOND_LIQUID.fullmatch(marks[0]) and not table.of("y")
        for field, mark in zip(("x_II",) if only_second else ("x", "x_II"), marks, strict=False):
            self.phases[field] = [column for column in liquids if column.heading.phase == mark]
        if vapors := table.of("y"):
            self.phases["y"] = vapors
        for column in liquids + vapors:
            self._bases[column] = table.basis_of(column)
            values = table.values(column)
            self._whole[column] = (
                values,
                table.uncertainty(column.heading.field or "", column, values),
            )

    def _kinds(self) -> list[str]:
        table = self.table
        if table.of("gamma_inf"):
            return ["gamma_inf"]
        has_vapor = "y" in self.phases or "p" in self.phases
        said = table.options.kind or table.stated.kind
        marked = any(column.heading.phase for column in self.phases.get("x", ()))
        if "x_II" in self.phases or (
            not has_vapor
            and "HE" not in self.values
            and (said == "lle" or (marked and said != "vle"))
        ):
            return ["lle"]
        if "HE" in self.values:
            return ["vle", "he"] if has_vapor and "P" in self.values else ["he"]
        if (
            "P" not in self.values
            and len(self.phases.get("p", ())) < 2
            and said in (table.stated.kind, "vle")
        ):
            other = "" if has_vapor else " If these are two liquids, give --kind lle."
            raise DataError(table.lacking("P") + other)
        return ["vle"]

    def _add_compositions(
        self, rows: Rows, values: dict[str, Array], spreads: dict[str, Array], notes: list[str]
    ) -> None:
        n, default = len(rows.compounds), self._unlabelled_place(rows)
        for field in ("x", "x_II", "y"):
            placed = by_component(self.phases.get(field, ()), rows.compounds, default, notes)
            if not placed:
                continue
            if len(placed) < n - 1:
                raise DataError(
                    f"{system_name(rows.compounds)} needs {n - 1} columns of {field}, and there are "
                    f"{len(placed)}. If the components are others, give {COMPONENTS}."
                )
            first = next(iter(placed.values()))
            basis = find_basis(rows.basis.lower()).over(self._bases[first])
            z = completed({i: self._fractions(c, rows) for i, c in placed.items()}, n)
            self._check_sums(z, rows, placed)
            stretch: Array | float = 1.0
            if basis.amount == "mass":
                z, stretch = from_mass_fractions(z, rows.compounds)
                notes.append(
                    f"The mass fractions of {first.title!r} were converted to mole fractions."
                )
            values[field] = z
            if (u := self._whole[first][1]) is not None:
                spreads[field] = u[rows.points] * stretch / (100 if basis.percent else 1)
        if (
            self.phases.get("x")
            and not values.keys() & {"x", "x_II"}
            and not self.table.of("gamma_inf")
        ):
            column = self.phases["x"][0]
            raise DataError(
                f"No column is clearly x. Choose one, as {column_option('x1', column.number)}."
            )
        if values.keys() & {"x", "x_II"}:
            for field in ("x", "x_II"):
                values.setdefault(field, np.full((len(rows.points), n), np.nan))

    def _unlabelled_place(self, rows: Rows) -> int:
        """A bare `x` is of the component that `y` or the title names, or else of the first."""
        labels = {c.heading.label for f in ("x", "y") for c in self.phases.get(f, ())} - {""}
        said = self.table.stated.fraction_of
        for label in labels if len(labels) == 1 else [said, said.partition(" ")[0]]:
            place = place_of(label, rows.compounds) if label else None
            if place is not None and place < len(rows.compounds):
                return place
        return 0

    def _fractions(self, column: Column, rows: Rows) -> Array:
        whole = 100 if self._bases[column].percent else 1
        values = self._whole[column][0][rows.points]
        if (outside := (values < 0) | (values > whole * (1 + 1e-12))).any():
            at = outside.argmax()
            hint = f" If it is in per cent, give {unit_option('x', 'percent')}." * bool(
                whole < values[at] <= 100
            )
            raise DataError(
                f"Line {self.table.lines[rows.points[at]]}: {values[at]:g} under {column.title!r} "
                f"is not between 0 and {whole}.{hint}"
            )
        return np.minimum(values / whole, 1)

    def _check_sums(self, z: Array, rows: Rows, placed: dict[int, Column]) -> None:
        total = z.sum(axis=1)
        if (wrong := np.abs(total - 1) > ROUNDING).any():
            at = wrong.argmax()
            titles = " and ".join(repr(column.title) for column in placed.values())
            raise DataError(
                f"Line {self.table.lines[rows.points[at]]}: {titles} sum to {total[at]:g}, not 1. "
                f"Is a number wrong, or has the mixture more than {system_name(rows.compounds)}?"
            )

    def _add_partial_pressures(
        self, rows: Rows, values: dict[str, Array], notes: list[str]
    ) -> None:
        placed = by_component(self.phases.get("p", ()), rows.compounds, 0, notes)
        table, n = self.table, len(rows.compounds)
        if not placed and ("P" in values or "p" not in self.phases):
            return
        if len(placed) < n - ("P" in values):
            raise DataError(f"It has too few partial pressures. {table.lacking('P')}")
        units = {table.unit_of(column, "P") for column in placed.values()} - {None}
        units |= {table.units["P"]} - {None} if "P" in values else set()
        if len(units) > 1 and None in (table.unit_of(column, "P") for column in placed.values()):
            raise DataError(f"A partial pressure has no unit. Give {unit_option('P', 'kPa')}.")
        common = table.units.get("P") or next(iter(units), None)
        partial = {}
        for i, column in placed.items():
            own = table.unit_of(column, "P")
            ratio = own.scale / common.scale if own and common else 1
            partial[i] = self._whole[column][0][rows.points] * ratio
        table.units["P"] = common
        total = sum(partial.values()) if len(partial) == n else values["P"]
        if "P" in values and (np.abs(total - values["P"]) > 0.02 * values["P"]).any():
            notes.append("The columns of p do not add up to P, so they were not taken as partial.")
            return
        values.setdefault("P", np.asarray(total))
        positive = np.where(total > 0, total, np.nan)
        values["y"] = completed({i: p / positive for i, p in partial.items()}, n)
        notes.append("y, and P where it has no column, are from the partial pressures.")

    def _solutes(self, rows: Rows, values: dict[str, Array]) -> Iterator[dict[str, Array]]:
        if len(rows.compounds) != 2:
            raise DataError("A table of gamma_inf is read for one solute in one solvent.")
        for place, column in by_component(
            self.table.of("gamma_inf"), rows.compounds, 0, []
        ).items():
            x = np.tile(np.eye(2)[1 - place], (len(rows.points), 1))
            given = values.get("x", x)
            x = given if np.isin(given, (0, 1)).all() else x
            yield values | {"gamma_inf": self._whole[column][0][rows.points], "x": x}

    def _complete_points(self, series: Series, rows: Rows, *, quiet: bool) -> Sequence[Series]:
        """The series without the rows that lack a value, which are reported."""
        needed = _FIELDS[series.kind][: _REQUIRED[series.kind]]
        absent = {
            f: np.isnan(v).reshape(len(series), -1).any(axis=1) for f, v in series.values.items()
        }
        lacking = np.any([absent[field] for field in needed], axis=0)
        if series.kind == "lle":
            lacking |= absent["x"] & absent["x_II"]
        if not lacking.any():
            return [series]
        # The shorter of two tables side by side ends in empty rows.
        reported = lacking & ~(
            absent["x"] & absent[needed[-1]] & absent[needed[len(needed) // 2]]
            if series.kind == "he"
            else absent["x"] & (absent["T"] | absent.get("P", True) | (series.kind == "lle"))
        )
        if reported.any() and not quiet:
            lines = [self.table.lines[i] for i in rows.points[reported][:10]]
            fields = " or ".join(f for f in needed if absent[f][reported].any())
            note = f"{reported.sum()} of the rows lack {fields}, and were left out: line {', '.join(map(str, lines))}."
            warn(note)
            series = series.noting(note)
        return [] if lacking.all() else [series.take(~lacking)]
