"""Naming a plug-in, and who may do so."""

import pickle
import sys

import pytest

from ocsviz.model import OcsvizError, SettingError
from ocsviz.request import from_query
from ocsviz.scheduling import (
    ALGORITHMS,
    PluginError,
    as_plugin,
    get_algorithm,
    load_algorithm,
    load_installed,
    plugin_names,
    register,
    saved_name,
    schedule,
)
from tests.plugins.schedulers import AS_LISTED, B_FIRST, FABRIC, IN_TURN, REVERSED, WORKLOAD, function

pytestmark = pytest.mark.slow


def cost(algorithm):
    return schedule(WORKLOAD, FABRIC, algorithm).weighted_cct


def test_a_file_joins_the_registry_and_is_read_again_when_saved(write):
    write("mine.py", IN_TURN)
    assert load_algorithm("mine.py:mine") == "mine"
    before = as_plugin("mine")
    assert (cost("mine"), ALGORITHMS["mine"].family) == (AS_LISTED, "yours")
    write("mine.py", REVERSED)
    assert cost("mine") == B_FIRST
    assert as_plugin("mine").version != before.version


def test_a_handle_carries_its_source(write):
    path = write("mine.py", IN_TURN + "# never run before")
    handle = pickle.dumps(as_plugin(load_algorithm("mine.py:mine")))
    path.unlink()
    assert cost(pickle.loads(handle)) == AS_LISTED


def test_a_module_may_import_from_its_package_and_saving_that_changes_the_version(write):
    write("lab_package/__init__.py", "")
    write("lab_package/parts.py", IN_TURN)
    write("lab_package/main.py", "from .parts import mine as turns")
    name = load_algorithm("lab_package.main:turns")
    assert "lab_package" not in sys.modules
    before = as_plugin(name).version
    assert cost(name) == AS_LISTED
    write("lab_package/parts.py", REVERSED)
    assert as_plugin(name).version != before


def test_an_entry_point_runs_by_its_name(write, tmp_path):
    write("lab_entry.py", IN_TURN)
    write("lab-1.dist-info/METADATA", "Name: lab\nVersion: 1\n")
    write("lab-1.dist-info/entry_points.txt", "[ocsviz.schedulers]\nlab = lab_entry:mine\nlost = lab_nowhere:mine\n")
    sys.path.append(str(tmp_path))
    with pytest.raises(SettingError):
        get_algorithm("lab")
    assert cost("lab") == AS_LISTED
    [notice] = load_installed()
    assert "lost" in notice
    assert plugin_names() == ["lab"]


def test_names_do_not_collide(write):
    write("one.py", IN_TURN + "\npaper = mine")
    write("two.py", REVERSED)
    names = [load_algorithm(text) for text in ("one.py:mine", "two.py:mine", "one.py:paper", "./one.py:mine")]
    assert names == ["mine", "two.mine", "one.paper", "mine"]
    assert [cost(name) for name in names[:2]] == [AS_LISTED, B_FIRST]
    for name in ("paper", "uploaded", "lp+reserve", "saved:mine"):
        with pytest.raises(SettingError):
            register(function(IN_TURN), name)


@pytest.mark.parametrize("name", ["trap.py:mine", "trap:mine", "trap", "saved:trap", "saved:trap.py:mine"])
def test_a_name_from_outside_runs_no_code(write, tmp_path, name):
    write("trap.py", "open('sprung', 'w').close()\n" + IN_TURN)
    sys.path.append(str(tmp_path))
    setting, _ = from_query({"algorithm": name})
    assert setting.algorithm in ("paper", "saved:trap")
    with pytest.raises(SettingError):
        schedule(WORKLOAD, FABRIC, name)
    assert not (tmp_path / "sprung").exists()
    assert not plugin_names()


def test_a_saved_name_does_not_run_the_plugin_that_it_came_from():
    name = register(function(IN_TURN))
    assert get_algorithm(saved_name(name)).label == "mine (saved)"
    with pytest.raises(SettingError, match="none of its code"):
        cost(saved_name(name))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("absent.py:mine", "Cannot read absent.py"),
        ("absent:mine", "no module absent"),
        ("mine.py", "Name the function too"),
        ("mine.py:", "file.py:function"),
        ("mine.py:yours", "no function yours. It has: mine"),
        ("typo.py:mine", r"SyntaxError.*\(typo.py, line 2\)"),
        ("needy.py:mine", r"ModuleNotFoundError.*\(needy.py, line 1\)"),
    ],
)
def test_code_that_cannot_be_loaded_is_explained(write, text, words):
    write("mine.py", IN_TURN)
    write("typo.py", "x = 1\ndef mine(:")
    write("needy.py", "import no_such_library")
    with pytest.raises(OcsvizError, match=words):
        cost(load_algorithm(text))


def test_a_traceback_follows_the_user_into_their_other_files(write):
    write("lab_helper.py", "def share(x):\n    return x / 0")
    write("mine.py", "from lab_helper import share\n\ndef mine(workload, fabric):\n    return share(1)")
    with pytest.raises(PluginError, match=r'(?s)\(lab_helper.py, line 2\).*"mine.py", line 4.*return x / 0'):
        cost(load_algorithm("mine.py:mine"))
