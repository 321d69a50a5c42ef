"""Find the rows that head a table, and what each column holds."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence

import attrs

from assoctherm.data.tables.cells import Cell, is_missing, is_number, text_of, tidy
from assoctherm.data.tables.delimited import SPACES
from assoctherm.data.tables.headings import MEASURED, Heading, parse_heading
from assoctherm.data.tables.titles import is_condition
from assoctherm.data.units import BASIS_WORDS, find_unit
from assoctherm.sdk import DataError

_MOST_ROWS = 3
_WORD = re.compile(r"\"[^\"]*\"|(?:[(\[][^()\[\]]*[)\]]|\S)+")


@attrs.frozen
class TextRow:
    """A row that holds no measurement."""

    line: int
    cells: tuple[str, ...]
    raw: str
    """The line as it is written, less its comment mark; the cells with tabs, for a workbook."""
    is_comment: bool = False

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


@attrs.frozen
class Header:
    """The headings of a table, and the rows that they were read from."""

    headings: tuple[Heading, ...]
    rows: tuple[TextRow, ...] = ()
    by_words: bool = False
    """Whether the headings are counted off against the filled cells, not found by position."""

    @property
    def measured(self) -> list[int]:
        """The columns that must hold numbers."""
        return [
            i
            for i, h in enumerate(self.headings)
            if h.field in MEASURED and h.sure and not h.coverage
        ]

    @property
    def is_usable(self) -> bool:
        """Whether it names a composition and something measured with it, or gamma_inf."""
        useful = [h for h in self.headings if h.field in MEASURED and not h.coverage]
        kinds = {(h.field, h.phase) for h in useful}
        fields = {field for field, _ in kinds}
        return bool(self.measured) and ("gamma_inf" in fields or ("x" in fields and len(kinds) > 1))

    @property
    def merit(self) -> float:
        """How much it says."""
        useful = [h for h in self.headings if h.field in MEASURED]
        details = sum(
            bool(h.unit)
            + bool(h.at)
            + bool(h.phase)
            + (h.basis.percent is not None)
            + bool(h.label)
            for h in useful
        )
        return sum(10 if h.sure else 4 for h in useful) + details


def find_header(
    above: Sequence[TextRow],
    first: Sequence[Cell],
    delimiter: str | None,
    columns: Mapping[str, str | int],
) -> Header | None:
    """The best reading of the rows above a table's first row of numbers."""
    best: Header | None = None
    for header in _candidates(above, first, delimiter):
        header = with_columns(_with_names(header, first), columns)
        if header.is_usable and (best is None or header.merit > best.merit):
            best = header
    return best


def header_of(
    texts: Sequence[str], first: Sequence[Cell], columns: Mapping[str, str | int]
) -> Header:
    """The header of a table that is already in columns."""
    return with_columns(_with_names(Header(tuple(map(parse_heading, texts))), first), columns)


def _candidates(
    above: Sequence[TextRow], first: Sequence[Cell], delimiter: str | None
) -> Iterator[Header]:
    """The simplest and the nearest first."""
    width = sum(text_of(cell) != "" for cell in first)
    usable = [row for row in above if _may_head(row, delimiter)]
    for count in range(1, _MOST_ROWS + 1):
        for end in range(len(usable), count - 1, -1):
            rows = tuple(usable[end - count : end])
            if delimiter != SPACES and all(len(row.filled) > 1 for row in rows[:-1]):
                yield Header(_stacked([row.cells for row in rows]), rows)
            if delimiter not in (SPACES, "\t") and (not delimiter or len(rows[-1].filled) > 1):
                continue
            split = [words_of(row.raw, width) for row in rows]
            if len({len(words) for words in split}) == 1 and not any(map(is_number, split[0])):
                if len(split[0]) == width or (delimiter == SPACES and _is_terse(split[0])):
                    yield Header(_stacked(split), rows, by_words=True)


def _may_head(row: TextRow, delimiter: str | None) -> bool:
    """A constant heads a column only beside another; alone it is a title."""
    if delimiter != SPACES and is_condition(" ".join(row.cells)):
        bare = any(is_number(cell) and cell[-1].isdigit() for cell in row.filled)
        return len(row.filled) > 1 and not bare
    return 2 * sum(map(is_number, row.cells)) <= len(row.filled)


def _is_terse(words: Sequence[str]) -> bool:
    """Whether these are headings rather than a sentence."""
    return 3 * sum(parse_heading(word).field is not None for word in words) >= len(words)


def _stacked(rows: Sequence[Sequence[str]]) -> tuple[Heading, ...]:
    """Headings of several rows, in which a cell spans the empty ones to its right."""
    grid = [list(column) for column in itertools.zip_longest(*rows, fillvalue="")]
    for left, column in itertools.pairwise(grid):
        for level in range(len(rows) - 1):
            if not any(column[: level + 1]) and any(column[level + 1 :]) and any(left[level + 1 :]):
                if (
                    not parse_heading(column[-1]).field
                    or not _is_quantity(left[level])
                    or parse_heading(left[level]).field == parse_heading(column[-1]).field
                ):
                    column[level] = left[level]
    return tuple(_joined([cell for cell in column if cell.strip("-=:[]() ")]) for column in grid)


def _is_quantity(text: str) -> bool:
    return parse_heading(text).field in ("T", "P", "HE")


def _joined(cells: Sequence[str]) -> Heading:
    forward = parse_heading(" ".join(cells))
    if forward.field and forward.sure:
        return forward
    backward = parse_heading(" ".join(reversed(cells)))
    return backward if backward.field and backward.sure else forward


def words_of(line: str, width: int) -> list[str]:
    """The headings of a line that is set out with spaces, `width` of them if it can be read so."""
    wide = [cell.strip('" ') for cell in re.split(r"\s{2,}|\t", line.strip())]
    if len(wide) == width:
        return wide
    for delimiter in ",;":
        if len(cells := line.split(delimiter)) == width:
            return [cell.strip() for cell in cells]
    words: list[str] = []
    for word in _WORD.findall(line[:2000]):
        if words and _continues(words[-1], word):
            words[-1] += f" {word}"
        else:
            words.append(word.strip('"'))
    several = any(parse_heading(cell).field is None and len(cell.split()) > 2 for cell in wide)
    return (
        wide
        if len(words) != width and len(wide) > 2 and not several and len(wide) > width
        else words
    )


def _continues(before: str, word: str) -> bool:
    """Whether a word belongs to the heading before it, as a unit does."""
    plain = tidy(word)
    if before.endswith(("/", "100")) or before in ("ln", "u") or plain[:1] in ("/", "%"):
        return True
    heading = parse_heading(before)
    if plain[:1] in ("(", "["):
        return not before.startswith(("(", "["))
    if plain in ("1", "2", "3", "E", "in", "exp", "calc", "cal", "Hg") or re.match(
        r"mol\^?-1", plain
    ):
        return True
    if heading.field in ("x", "y"):
        return not BASIS_WORDS.sub("", plain.lower())
    is_unit = any(find_unit(plain, q) for q in ("T", "P", "HE") if q == heading.field)
    return (heading.sure and not heading.unit and is_unit) or plain in ("deg", "mm")


def _with_names(header: Header, first: Sequence[Cell]) -> Header:
    """Columns `x1` and `x2` that hold words are the components' names."""
    wordy = [
        i
        for i, (heading, cell) in enumerate(zip(header.headings, first, strict=False))
        if heading.field == "x"
        and heading.label.isdigit()
        and not (is_number(cell) or is_missing(cell))
    ]
    if len(wordy) < 2 or header.by_words:
        return header
    headings = [
        Heading(h.text, "name", h.label) if i in wordy else h for i, h in enumerate(header.headings)
    ]
    return attrs.evolve(header, headings=tuple(headings))


def with_columns(header: Header, columns: Mapping[str, str | int]) -> Header:
    """The header with the user's choice of columns, or an empty one if it lacks one of them."""
    headings = list(header.headings)
    texts = [tidy(heading.text).casefold() for heading in headings]
    chosen: dict[int, Heading] = {}
    for name, column in columns.items():
        wanted = tidy(str(column)).casefold()
        is_reversed = tidy(name).casefold() in texts and parse_heading(str(column)).field
        if wanted not in texts and is_reversed:
            name, wanted = str(column), tidy(name).casefold()  # As pandas renames: old to new.
        if wanted in texts and not isinstance(column, int):
            place = texts.index(wanted)
        elif wanted.isdecimal() and 0 < int(wanted[:9]) <= len(headings):
            place = int(wanted) - 1
        else:
            return Header(())
        chosen[place] = _chosen(name, headings[place])
    taken = {(h.field, h.coverage > 0) for h in chosen.values() if h.field in MEASURED}
    kept = [Heading(h.text) if (h.field, h.coverage > 0) in taken else h for h in headings]
    return attrs.evolve(header, headings=tuple(chosen.get(i, h) for i, h in enumerate(kept)))


def _chosen(name: str, written: Heading) -> Heading:
    """The meaning that the user gives a column, with any unit that the file gives it."""
    meant = parse_heading(name)
    if meant.field is None:
        raise DataError(
            f"{name!r} is not what a column can hold. Use T, P, x1, y1, HE, gamma_inf, x1_I, "
            "x1_II, p1, u(T), component1 or the like."
        )
    bracket = re.search(r"[(\[/].*", written.text)
    own = (
        written
        if written.field == meant.field
        else parse_heading(f"{name} {bracket[0] if bracket else ''}")
    )
    return attrs.evolve(
        meant,
        text=written.text or name,
        unit=meant.unit or own.unit,
        basis=meant.basis.over(own.basis).over(written.basis),
        factor=own.factor,
        sure=True,
    )
