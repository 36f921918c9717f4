"""Write docs/api.md from the docstrings of the public names: ``python -m scripts.api_reference``."""

import inspect
import re
import textwrap
from importlib import import_module
from pathlib import Path
from typing import Any

from docstring_parser import DocstringStyle, parse

PAGE = Path(__file__).resolve().parent.parent / "docs" / "api.md"
PACKAGES = (
    "ocsviz",
    "ocsviz.traces",
    "ocsviz.scheduling",
    "ocsviz.analysis",
    "ocsviz.checking",
    "ocsviz.request",
    "ocsviz.experiments",
    "ocsviz.export",
    "ocsviz.plots",
    "ocsviz.plots.print",
    "ocsviz.bounds",
    "ocsviz.standalone",
    "ocsviz.model",
)
_WIDTH = 100
_INTRODUCTION = """# API reference

Sizes are in MB, times in ms and rates in MB/ms. `make docs` writes this page from the docstrings.
"""


def reference() -> str:
    """Return the page. A name that several packages offer is described under the first."""
    anchors = ", ".join(f"[`{name}`](#{name.replace('.', '')})" for name in PACKAGES)
    blocks, seen = [_INTRODUCTION, f"Packages: {anchors}."], set()
    for package in map(import_module, PACKAGES):
        blocks += [f"## {package.__name__}", *_described(package)]
        values, entries = [], []
        for name in sorted(package.__all__, key=str.lower):
            thing = getattr(package, name)
            if not (inspect.isclass(thing) or inspect.isfunction(thing)):
                values.append(f"`{name}`")
            elif (name, thing) not in seen:
                seen.add((name, thing))
                entries += _entry(name, thing)
        blocks += [f"Its constants and types: {', '.join(values)}."] * bool(values) + entries
    return "\n\n".join(block.strip() for block in blocks) + "\n"


def _entry(name: str, thing: Any) -> list[str]:
    blocks = [f"### {name}"]
    if inspect.isfunction(thing) or not (issubclass(thing, Exception) or getattr(thing, "_is_protocol", False)):
        blocks.append(f"```text\n{textwrap.fill(name + _arguments(thing), _WIDTH, subsequent_indent='    ')}\n```")
    blocks += _described(thing)
    members = [_member(key, thing) for key in vars(thing) if inspect.isclass(thing) and not key.startswith("_")]
    if any(members):
        blocks.append("\n".join(filter(None, members)))
    return blocks


def _member(name: str, owner: type) -> str:
    """Return a line for a method or a property that has a docstring."""
    member = getattr(owner, name)
    is_property = isinstance(member, property) or hasattr(member, "func")
    if not (is_property or inspect.isfunction(member) or inspect.ismethod(member)) or not member.__doc__:
        return ""
    summary = inspect.cleandoc(member.__doc__).partition("\n\n")[0]
    return f"- `.{name}{'' if is_property else _arguments(member)}`: {_one_line(summary)}"


def _arguments(function: Any) -> str:
    """Return a signature without its annotations."""
    plain = [
        each.replace(annotation=inspect.Parameter.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]
    return re.sub(r"<(?!factory)[^>]*>|<factory>", "...", str(inspect.Signature(plain)))


def _described(thing: Any) -> list[str]:
    docstring = parse(inspect.cleandoc(thing.__doc__ or ""), DocstringStyle.NUMPYDOC)
    prose = "\n\n".join(filter(None, (docstring.short_description, docstring.long_description)))
    items = [f"- `{each.arg_name}`: {_one_line(each.description)}" for each in docstring.params]
    items += [f"- Raises `{each.type_name}`: {_one_line(each.description)}" for each in docstring.raises]
    return [block for block in (prose.replace("``", "`"), "\n".join(items)) if block]


def _one_line(text: str | None) -> str:
    return " ".join((text or "").replace("``", "`").split())


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
