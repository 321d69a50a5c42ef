import io
import warnings

import numpy as np
import pytest

import assoctherm as at


@pytest.fixture
def read():
    """Read text or bytes. What the reader warns of is in the notes too, where tests look."""

    def read(content, **options):
        stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", at.AssocthermWarning)
            return at.read(stream, **options)

    return read


@pytest.fixture
def refusal(read):
    """The message with which content is refused."""

    def refusal(content, **options):
        with pytest.raises(at.DataError) as caught:
            read(content, **options)
        return str(caught.value)

    return refusal


@pytest.fixture(scope="session")
def clean():
    """Seven points of the bundled ethanol + water set."""
    return at.example("ethanol-water")[0].select(slice(1, None, 3))


@pytest.fixture(scope="session")
def rows(clean):
    """The clean points as lines, each by a template such as `{T},{x},{y}`."""

    def rows(template, points=slice(None), comma=False):
        lines = []
        for T, x, y in list(zip(clean.T, clean.x[:, 0], clean.y[:, 0], strict=True))[points]:
            w, v = (46.06844 * z / (46.06844 * z + 18.01528 * (1 - z)) for z in (x, y))
            values = {"T": T, "t": T - 273.15, "F": T * 1.8 - 459.67, "x": x, "y": y, "w": w}
            values |= {"X": 100 * x, "Y": 100 * y, "x2": 1 - x, "y2": 1 - y, "W": 100 * w}
            values |= {"V": 100 * v, "p1": 101.3 * y, "p2": 101.3 * (1 - y), "i": len(lines)}
            line = template.format(**{k: round(v, 8) for k, v in values.items()})
            lines.append(line.replace(".", ",") if comma else line)
        return "\n".join(lines) + "\n"

    return rows


@pytest.fixture(scope="session")
def assert_clean(clean):
    def assert_clean(sets):
        (found,) = sets
        assert (found.kind, found.cas) == ("vle", clean.cas)
        for field in ("T", "P", "x", "y"):
            np.testing.assert_allclose(getattr(found, field), getattr(clean, field), rtol=2e-6)
        return found

    return assert_clean
