"""Our JavaScript modules as one script. Many sites allow inline scripts, but no module from a ``data:`` address."""

import posixpath
import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# The only forms of import and export that these modules use.
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.[^"]+)";', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:const|class|function) (\w+))", re.MULTILINE)


@cache
def bundle(entry: str) -> str:
    """Return an expression whose value holds a module's exports. Each module keeps a scope of its own."""
    sources, imports, wanted = {}, {}, [entry]
    while wanted:
        if (name := wanted.pop()) not in sources:
            sources[name] = (_PACKAGE / name).read_text(encoding="utf-8")
            imports[name] = [_resolved(name, path) for _, path in _IMPORT.findall(sources[name])]
            wanted += imports[name]
    scopes = "".join(_scope(name, sources[name]) for name in TopologicalSorter(imports).static_order())
    return f'(() => {{\n"use strict";\nconst modules = {{}};\n{scopes}return modules["{entry}"];\n}})()'


def _resolved(importer: str, path: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), path))


def _scope(name: str, source: str) -> str:
    exported = ", ".join(each for _, each in _EXPORT.findall(source))
    code = _IMPORT.sub(lambda found: f'const {found[1]} = modules["{_resolved(name, found[2])}"];', source)
    code = _EXPORT.sub(r"\1", code)
    return f'modules["{name}"] = (() => {{\n{code}return {{ {exported} }};\n}})();\n'
