"""The manual's links lead somewhere, and the README's examples run."""

import re
import shlex

import pytest
from click.testing import CliRunner

from ocsviz.cli import main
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


@pytest.mark.slow
def test_the_readmes_examples_run(monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", README, re.DOTALL)[1], {})
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^ocsviz ((?:generate|schedule|check|compare) .*)", README, re.MULTILINE)
    assert [CliRunner().invoke(main, shlex.split(command)).exit_code for command in commands] == [0, 0, 0, 0]
