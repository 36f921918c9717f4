"""Users' text, made safe for the places where Streamlit reads Markdown."""

import re
from collections.abc import Mapping

_SPECIAL = re.compile(r"[\\`*_\[\]<>#|~$&!]|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]")
# Streamlit turns these into links, emoji and arrows even when escaped, so an invisible joiner breaks them up.
_MAGIC = re.compile(r"(:(?=[\w/+-])|www(?=\.)|@|[<>~-](?=[->=]))")


def md(text: object) -> str:
    """Return text that Markdown shows as written, on one line."""
    line = _MAGIC.sub("\\1\u2060", " ".join(str(text).split()))
    return _SPECIAL.sub(lambda match: "\\" + match[0], line)


def choices_help(choices: Mapping[str, object]) -> str:
    """Return a line of Markdown per entry of one of our own tables: its text, or its function's docstring."""
    return "  \n".join(
        f"**{name}**: {each if isinstance(each, str) else each.__doc__}" for name, each in choices.items()
    )
