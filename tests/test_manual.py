"""The manual's links lead somewhere, and its commands and Python run."""

import re
import shlex
import shutil
from importlib import import_module

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
from scripts.api_reference import PACKAGES, PAGE, reference
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
README = PAGES[0].read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_between_pages_leads_to_a_file_and_a_heading():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in README] == []


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.slow
@pytest.mark.parametrize("page", [each for each in PAGES if blocks(each, "(?:sh|python)")], ids=lambda page: page.name)
def test_a_pages_commands_and_python_run(page, monkeypatch, tmp_path):
    for folder in ("sample_traces", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"^ocsviz (.*)", "".join(blocks(page, "sh")).replace("\\\n", ""), re.MULTILINE):
        name, *words = shlex.split(line, comments=True)
        if name == "serve" or "--fetch-facebook" in words:  # the one never ends, and the other needs the internet
            main.get_command(None, name).make_context(name, words)
        else:
            result = CliRunner().invoke(main, [name, *words])
            assert result.exit_code == int("# exits with 1" in line), f"{line}: {result.output}"
    names = {"__name__": "__main__"}
    for block in blocks(page, "python"):
        exec(block, names)


def test_the_api_reference_is_current_and_has_every_public_name():
    page = PAGE.read_text(encoding="utf-8")
    assert page == reference(), "Run `make docs`."
    names = {name for package in PACKAGES for name in import_module(package).__all__}
    assert {name for name in names if f"### {name}\n" not in page and f"`{name}`" not in page} == set()
