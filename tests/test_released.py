"""What earlier releases offered is still there. ``released.json`` is `surface()` of those releases."""

import json
from pathlib import Path

from scripts.api_reference import PAGE, reference
from tests.surface import surface

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))

# Where a default became None, which stands for the old value when the call is one that was possible before.
NOW_NONE = {"*use_arrivals=False": "*use_arrivals=None"}


def still_takes(old, new):
    positional = [each for each in old if not each.startswith("*")]
    keywords_stay = all(each in new or NOW_NONE.get(each) in new for each in old if each.startswith("*"))
    added = [each for each in new if each not in old]
    return new[: len(positional)] == positional and keywords_stay and all("=" in each for each in added)


def test_every_released_name_argument_and_flag_is_still_there():
    now = surface()
    assert [name for name in RELEASED if name not in now] == []
    assert {name: (old, now[name]) for name, old in RELEASED.items() if not still_takes(old, now[name])} == {}


def test_the_api_reference_is_that_of_the_docstrings():
    assert PAGE.read_text(encoding="utf-8") == reference(), "Run `make docs`."
