"""What a column's heading says: `T/K`, `t (°C)`, `x_ethanol`, `100 w1`, `u(P)`."""

import functools
import re

import attrs

from assoctherm.data.tables.cells import tidy
from assoctherm.data.units import BASIS_WORDS, Basis, Quantity, Unit, find_basis, find_unit

MEASURED = ("T", "P", "p", "x", "y", "HE", "gamma_inf")
"""The fields that hold numbers. `p` is a partial pressure."""


@attrs.frozen
class Heading:
    """A column's meaning. `field` is None for a column that is of no use."""

    text: str
    field: str | None = None
    label: str = ""
    """Which component: its number, or a name."""
    phase: str = ""
    """Which of two liquids."""
    unit: Unit | None = None
    unknown_unit: str = ""
    basis: Basis = attrs.field(factory=Basis)
    factor: float = 1.0
    """What the cells are multiplied by: 0.01 for `100 x`."""
    logarithm: bool = False
    coverage: int = 0
    """1 for a standard uncertainty, 2 for an expanded one, 0 for the quantity itself."""
    relative: bool = False
    at: tuple[str, float] | None = None
    """The T or P of this column, in SI, as in `HE at 298.15 K`."""
    sure: bool = True


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z])")


_SPELT = {"γ": " gamma ", "∞": " inf ", "σ": " sigma ", "Δ": " delta ", "∆": " delta "}  # noqa: RUF001
_SPELT |= {"δ": " delta ", "α": " alpha ", "β": " beta ", "_": " ", '"': "''"}  # noqa: RUF001
_ORDINALS = {"first": "1", "second": "2", "third": "3", "a": "1", "b": "2", "c": "3"}
_WHICH = r"\d|[abc]|first|second|third|solute|solvent"
_COMPONENT = r"comp(?:onent|ound)?|cmp|substance|species|chemical"
_IDENTIFIERS = {
    "cas": r"cas(?: ?(?:rn|no|nr|number))?",
    "inchi": r"inchi ?(?:key)?",
    "name": rf"name|{_COMPONENT}|",
}
_TEXT_FIELDS = {
    "system": r"system|mixture|components|compounds|binary|pair",
    "source": r"source|ref|references?|citation|doi|authors?|literature|file ?name",
    "set": r"(?:data ?)?set(?: id| no)?|series|run|experiment|isotherm|isobar",
    "basis": r"(?:composition |fraction )?basis|composition (?:type|unit)",
}
_DERIVED = _words(
    r"[txyp]?calc?d?|calculated|computed|model|pred(?:icted)?|fit(?:ted)?|corr|sim(?:ulated)?|nrtl"
    r"|wilson|uniquac|unifac|margules|laar|saft|ideal|raoult|dev(?:iation)?|resid(?:ual)?|diff"
    r"|aad|ard|delta|crit(?:ical)?|ambient|room|feed|overall|ln|log|max|min"
)
_UNCERTAIN = _words(
    r"^(?:u ?[cr]|u|s(?= ?\()|e(?= [txyp]))|sigma|std\.? ?(?:dev|err)?|sd|err(?:or)?"
    r"|(?:(?:standard|expanded|combined|relative) )*(?:unc|uncert|uncertainty)|standard deviation"
)
_FILLER = _words(
    r"exp(?:tl?|er|erimental)?|meas(?:ured)?|obs(?:erved)?|data|values?|total|tot|abs(?:olute)?"
    r"|eq(?:uil(?:ibrium)?)?|system|mix(?:ture)?|in|of|the|at|for|phase|units?|avg|mean"
    rf"|{_COMPONENT}"
)
_NAMES: dict[Quantity, re.Pattern[str]] = {
    "HE": re.compile(
        r"(?:molar )?(?:excess (?:molar )?(?:enthalpy|heat)|(?:enthalpy|heat) of mixing"
        r"|mixing enthalpy|^(?:delta ?|d)(?:mix ?h|h ?m?(?:ix|e)?)(?![a-z])"
        r"|^h ?(?:m ?)?(?:excess|exc?|e|mix)(?: ?m)?(?![a-z]))"
    ),
    "T": re.compile(
        r"(?:boiling|bubble|cloud)[ -]?(?:point)?[ -]?temp\w*|(?<![a-z])temp(?:erat\w+|érat\w+)?"
        r"|(?:boiling|bubble|cloud)[ -]?point(?![ -]?pres)|^b\.?p\.?(?![a-z])"
        r"|^(?:t|theta|θ)(?: ?(?:b|bp|boil|bub|bubble|sat|eq|exp)(?![a-z]))?"
    ),
    "P": re.compile(
        r"(?:(?:vapou?r|bubble|partial)[ -]?(?:point )?)?(?<![a-z])"
        r"(?:press(?:ure|ion|ione|ão|ao)?|pres(?:i[oó]n)?|druck)"
        r"|^p(?: ?(?:bub|bubble|eq|exp|tot|total|t)(?![a-z]))?"
    ),
}
_GAMMA = re.compile(
    r"(?P<ln>^ln ?\(? ?)?(?:(?:gamma|gam|g|activity coeff\w*) ?(?P<n>\d)?[ ,(]*(?:at )?inf\w*"
    r"(?: dilution)?|(?:limiting|infinite[ -]dilution) activity coeff\w*|idac)"
)
_LIQUID = _words(r"liq(?:uid)?\.?|(?<=[xw\d] )l(?!\d)")
_VAPOR = _words(r"vap(?:ou?r)?\.?|gas|distillate|(?<=[xyw\d] )v")
_PHASE = re.compile(
    r"(?<![a-z])(?:ii?|alpha|beta|org(?:anic)?|aq(?:ueous)?|upper|lower|top|bottom|light|heavy"
    r"|(?:phase|liquid|l) ?[12](?![\d,-])|[\w,-]+[ -]rich)(?![a-z])|'+"
)
_SYMBOL = re.compile(r"^([xyw])(?:(?![a-z])|(?=[abc]$|exp|liq|vap|i{1,2}\b))")
_AMOUNT = _words(r"composition|concentration|conc\.?|content")
_CONDITION = re.compile(r"(?:\b[tp] ?= ?)?(?<![\w^.,])(\d+(?:[.,]\d+)?) ?((?:°|deg) ?)?([a-z]+)\b")
_FACTOR = re.compile(
    r"(?:[x×·*⋅] ?)?(?<![\d.,])(?:10\^?\(?(-\d|(?<=\^)\d)\)?|(1000?)(?![\d.,]))[ ×·*⋅]*"
)


@functools.lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    """The meaning of a heading."""
    text = " ".join(text.split())
    cased = re.sub(r"\\(?:math|text)[a-z]{0,2}|</?su[bp]>|[${}\\]|\^(?![-(]?\d)", " ", tidy(text))
    cased = re.sub(r"^([xywp])(?=[A-Z][a-zA-Z]|[LV]\d?$)", r"\1 ", cased.strip(" *"))
    lower = " ".join(cased.translate(str.maketrans(_SPELT)).lower().split())
    if not lower or len(lower) > 150 or cased in ("Tc", "Pc"):
        return Heading(text)
    if found := _identifier(text, lower):
        return found
    heading = Heading(text)
    if _UNCERTAIN.search(lower) or "±" in lower:
        expanded = bool(re.match(r"U(?![a-qs-z])", cased)) or "expanded" in lower
        relative = bool(re.search(r"^u ?r\b|relative", lower))
        heading = Heading(text, coverage=2 if expanded else 1, relative=relative)
        lower = re.sub(r"^[ (]+", "", _UNCERTAIN.sub(" ", lower).replace("±", " ")).strip()
        if not re.sub(r"[\[(/].*|\W", "", lower):
            return attrs.evolve(heading, field="previous", relative=relative or "%" in lower)
    heading, lower = _with_scale(*_with_condition(heading, lower))
    if gamma := _GAMMA.search(lower):
        label = gamma["n"] or _label(_GAMMA.sub(" ", lower))
        field = None if _DERIVED.search(label) else "gamma_inf"
        return attrs.evolve(heading, field=field, label=label, logarithm=bool(gamma["ln"]))
    return _quantity(heading, lower) or _composition(heading, lower) or _by_unit(heading, lower)


def _identifier(text: str, lower: str) -> Heading | None:
    bare = " ".join(re.sub(r"[^a-z\d]", " ", lower).split())
    for field, pattern in _TEXT_FIELDS.items():
        if re.fullmatch(pattern, bare):
            return Heading(text, field)
    for field, pattern in _IDENTIFIERS.items():
        forms = (
            rf"(?:(?:{_COMPONENT}) ?)?({_WHICH}) ?(?:(?:{_COMPONENT}) ?)?(?:{pattern})",
            rf"(?:{pattern}) ?(?:of )?(?:(?:{_COMPONENT}) ?)?({_WHICH})",
        )
        for form in forms:
            if len(bare) > 2 and (found := re.fullmatch(form, bare)):
                return Heading(text, field, _ORDINALS.get(found[1], found[1]))
    return None


def _with_condition(heading: Heading, lower: str) -> tuple[Heading, str]:
    for found in _CONDITION.finditer(lower):
        value = float(found[1].replace(",", "."))
        for quantity in ("T", "P"):
            unit = find_unit(found[3], quantity)
            # In `p 1 kPa` the 1 is a component, and in `P/100 kPa` the 100 a factor.
            if unit and ((quantity == "T" and value > 3) or (quantity == "P" and lower[0] != "p")):
                rest = f"{lower[: found.start()]} {lower[found.end() :]}".strip()
                return attrs.evolve(heading, at=(quantity, unit.to_si(value))), rest
    return heading, lower


def _with_scale(heading: Heading, lower: str) -> tuple[Heading, str]:
    if not (found := _FACTOR.search(lower)):
        return heading, lower
    size = float(found[2]) if found[2] else 10.0 ** int(found[1])
    before, after = lower[: found.start()], lower[found.end() :]
    in_unit = re.search(r"[/(\[]\W*$", before) and re.match(r"[a-z]", after)
    rest = f"{before} {after}".strip()
    return attrs.evolve(heading, factor=size if in_unit else 1 / size), rest


def _quantity(heading: Heading, lower: str) -> Heading | None:
    for quantity, name in _NAMES.items():
        if not (found := name.search(lower)):
            continue
        glued = re.match(r"[^\W\d_]+", lower[found.end() :])
        if glued and not find_unit(glued[0], quantity) and lower[:2] not in ("pa", "pb"):
            continue
        if glued and len(glued[0]) > 1 and not find_unit(glued[0], quantity):
            continue
        unit, rest = _without_unit(f"{lower[: found.start()]} {lower[found.end() :]}", quantity)
        rest = (
            name.sub(" ", " ".join(re.sub(r"[(),]", " ", rest).split()))
            if quantity != "P"
            else rest
        )
        label = _label(rest)
        if _DERIVED.search(label) or re.search(r"\bdew\b", label):
            return Heading(heading.text)
        heading = attrs.evolve(heading, field=quantity, unit=unit)
        if heading.coverage and "%" in lower:
            return attrs.evolve(heading, relative=True, factor=0.01)
        return _qualified(heading, label, lower)
    return None


def _qualified(heading: Heading, label: str, lower: str) -> Heading:
    """A T, P or HE whose heading has more words."""
    if not label:
        return heading
    if heading.field == "P" and re.search(r"sat|vap|\*|°|\b\d? ?[s0o]\b|pure", label + lower[:4]):
        return (
            attrs.evolve(heading, sure=False) if label in ("sat", "vap") else Heading(heading.text)
        )
    in_brackets = re.search(rf"[/(\[] ?{re.escape(label)}", lower) and not label.isdigit()
    gauge = re.fullmatch(r"g|gauge|(?:psi|bar|kpa|mpa)g", label)
    if gauge or (in_brackets and not heading.unit):
        return attrs.evolve(heading, unit=None, unknown_unit=label)
    if heading.field == "P":
        return attrs.evolve(heading, field="p", label=label, sure=label.isdigit())
    return attrs.evolve(heading, sure=False)


def _without_unit(text: str, quantity: Quantity) -> tuple[Unit | None, str]:
    words = list(re.finditer(r"[^\W_]+", text))
    for length in (4, 3, 2, 1):
        for first, last in zip(words, words[length - 1 :], strict=False):
            if unit := find_unit(text[first.start() : last.end()], quantity):
                return unit, f"{text[: first.start()]} {text[last.end() :]}"
    return None, text


def _composition(heading: Heading, lower: str) -> Heading | None:
    symbol = _SYMBOL.match(lower)
    basis = find_basis(lower)
    is_vapor, is_liquid = _VAPOR.search(lower), _LIQUID.search(lower)
    sure = bool(symbol or basis.percent is not None or _AMOUNT.search(lower))
    glued = re.match(r"([xy])(?=[a-z]{3})", lower)
    if not (sure or is_vapor or is_liquid or glued):
        return None
    rest = _AMOUNT.sub(" ", BASIS_WORDS.sub(" ", lower))
    if not symbol and (inner := re.search(r"(?<![a-z])([xyw])(?![a-z])", rest)):
        symbol, sure = inner, True
    symbol = symbol or (None if sure or is_vapor or is_liquid else glued)
    letter = symbol[1] if symbol else ""
    phase = _PHASE.search(rest[1:] if rest[:1] == letter else rest)
    rest = _VAPOR.sub(" ", _LIQUID.sub(" ", _PHASE.sub(" ", rest)))
    label = _label(re.sub(rf"(?<![a-z]){letter}", " ", rest, count=1))
    if _DERIVED.search(label) or re.search(r"[/*=]|(?<![a-z])[xy](?![a-z])", label):
        return Heading(heading.text)
    bare_percent = not (letter or is_vapor or is_liquid or basis.amount or _AMOUNT.search(lower))
    return attrs.evolve(
        heading,
        field="y" if letter == "y" or is_vapor else "x",
        label=label,
        phase=phase[0] if phase and (label or phase[0] != "i") else "",
        basis=basis.over(Basis("mass" if letter == "w" else None)),
        sure=(sure and not bare_percent) or (not label and not bare_percent),
    )


def _by_unit(heading: Heading, lower: str) -> Heading:
    """A heading that is only a unit, such as `kPa`."""
    for quantity in _NAMES:
        if (len(lower) > 1 or lower == "k") and (unit := find_unit(lower, quantity)):
            return attrs.evolve(heading, field=quantity, unit=unit, sure=False)
    return Heading(heading.text)


def _label(rest: str) -> str:
    """What is left of a heading, without empty brackets and filler."""
    rest = re.sub(r"[(\[][\W]*[)\]]", " ", _FILLER.sub(" ", rest))
    label = " ".join(rest.split()).strip(" ,./:;-°^")
    while label[:1] in ("(", "[") and not re.match(r"\([ezrs]\)-", label):
        label = re.sub(r"[)\]]", " ", label[1:], count=1).strip(" ,./:;-°")
    label = label.strip(" ,./:;-°([") if label.count("(") != label.count(")") else label
    label = label.rstrip(" )]") if "(" not in label else label
    if numbered := re.fullmatch(r"([1-9])\W+[a-z].*(?<=\))|[a-z].* ?\(([1-9])\)", label):
        return re.sub(r"^[1-9]\W+|\([1-9]\)$|\)$", "", numbered[0]).strip()
    return _ORDINALS.get(label, label)
