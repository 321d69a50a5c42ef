"""How chemists write names: abbreviations, trade names of mixtures, locants and spellings."""

import re
from collections.abc import Iterator

_ABBREVIATIONS = {
    "meoh": ("methanol",),
    "etoh": ("ethanol",),
    "ipa": ("2-propanol",),
    "mek": ("2-butanone",),
}
_MIXTURES = {
    r"pet(roleum|\.)? ether|ligroine?|benzine?|hexanes": (
        "pentane",
        "hexane",
        "2-methylpentane",
        "heptane",
    ),
}
_LOCANT = re.compile(
    r"(?<![a-z0-9])(\d+'?(,\d+'?)*|[nomp]|ortho|meta|para|sec|tert|cis|trans|alpha|beta|gamma|\([ez]\))-"
)


def meanings(name: str) -> tuple[str, ...]:
    """The compounds that an abbreviation stands for, or that are typical of a mixture."""
    for pattern, constituents in _MIXTURES.items():
        if re.fullmatch(pattern, name):
            return constituents
    return _ABBREVIATIONS.get(name, ())


def spellings(name: str) -> Iterator[str]:
    yield name


def without_locants(name: str) -> str:
    """`dimethylbenzene` for `1,2-dimethylbenzene`, and `butanol` for `butan-2-ol`."""
    return _LOCANT.sub("", name).replace("-", "")


def implies_straight_chain(name: str) -> bool:
    return bool(
        re.match(
            r"(di|tri)?(prop|but|pent|am|hex|hept|oct|non|dec)yl ?(al|am|\w+ate|\w+ide|ether)", name
        )
    )


def shows_structure(formula: str) -> bool:
    elements = re.findall(r"[A-Z][a-z]?", formula)
    return len(set(elements)) < len(elements)
