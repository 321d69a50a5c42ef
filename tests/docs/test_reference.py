import re
from pathlib import Path

import assoctherm as at


def test_the_reference_lists_every_public_name():
    page = (Path(__file__).parents[2] / "docs" / "reference.md").read_text(encoding="utf-8")
    listed = re.search(r"members: \[(.*?)\]", page, re.DOTALL)[1]
    assert sorted(re.findall(r"\w+", listed)) == sorted(at.__all__)
