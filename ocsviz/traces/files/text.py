"""From bytes to text with plain newlines, whatever the encoding."""

import codecs
import re

from ocsviz.model import TraceError
from ocsviz.model.guesses import Notices
from ocsviz.model.wording import shortened

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "cp950")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 1 << 16
_FENCE = re.compile(r"(?m)^ {0,3}(?:`{3,}|~{3,})[\w ]*$")
_RULE = re.compile(r"(?m)^(?=.*---)[-|+: \t]+$")
_YAML = re.compile(r"\s*(?:- |-$|[\w\"' .-]+:(?: |$))")

NO_TRACE = (
    "Expected a table with the columns coflow, src, dst and size, a demand matrix, or a trace in the benchmark, "
    "ximulator, sincronia, coflowlib, hpcc or htsim format."
)


def decode(data: bytes, encoding: str | None, notices: list[str]) -> str:
    """Return a file's text. A guessed code page becomes a notice."""
    encoding = encoding or _marked(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise TraceError(f"There is no text encoding '{encoding}'. Try utf-8, utf-16 or cp1252.") from None
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise TraceError(f"Line {line}: not valid {encoding} text. Save the file as UTF-8.") from None
        _refuse_binary(data[:_SAMPLE].decode("latin-1"))
        text = _guessed(data, error.start, notices)
    _refuse_binary(text[:_SAMPLE])
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").rstrip("\x1a")


def without_markdown(text: str, notices: Notices) -> str:
    """Blank out all but what code fences hold, and the rule under a table's header. Lines keep their numbers."""
    if "```" in text[:_SAMPLE] or "~~~" in text[:_SAMPLE]:
        parts = _FENCE.split(text)
        if len(parts) > 1:
            if any(outside.strip() for outside in parts[::2]):
                notices.append("Read only what is inside the code fence.")
            text = "".join(part if at % 2 else "\n" * part.count("\n") for at, part in enumerate(parts))
    return _RULE.sub("", text) if "---" in text[:_SAMPLE] else text


def is_yaml(text: str) -> bool:
    """Tell whether the first lines are keys and list items, some of them nested or listed."""
    lines = [line for line in text[:_SAMPLE].split("\n", 50)[:50] if line.strip() and not line.lstrip().startswith("#")]
    return all(map(_YAML.match, lines)) and any(line.startswith((" ", "- ")) for line in lines)


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _refuse_binary(sample: str) -> None:
    if "\0" in sample or len(_CONTROL.findall(sample)) > 4 + len(sample) / 50:
        raise TraceError(f"The file is not a trace: it holds binary data of an unknown kind. {NO_TRACE}")


def _guessed(data: bytes, first: int, notices: list[str]) -> str:
    """Decode a file that is not valid UTF-8 from the byte `first` on. A byte that fits nothing shows as \\xNN."""
    sample = data[max(0, first - _SAMPLE) : first + _SAMPLE].decode(errors="replace")
    stray = sample.count("\ufffd")
    if len(sample) - len(sample.encode("ascii", "ignore")) - stray >= stray:
        line = data.count(b"\n", 0, first) + 1
        notices.append(f"Line {line} has a byte that is not UTF-8, unlike the rest. Check the names there.")
        return data.decode(errors="backslashreplace")
    encoding = _code_page(data, first)
    notices.append(f"The file is not UTF-8, and was read as {encoding}. If names look wrong, set the encoding.")
    return data.decode(encoding, "backslashreplace")


def _code_page(data: bytes, first: int) -> str:
    words = re.findall(rb"[A-Za-z]*[\x80-\xff][@-~\x80-\xff]*", data[max(0, first - 20) : first + _SAMPLE])
    sample = b" ".join(dict.fromkeys(words))
    # Western text has its accents among plain letters. Other scripts are runs of high bytes.
    runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][@-~\x80-\xfc]){2,}", sample)))
    if runs <= len(sample) / 4:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join([sample] * 8), cp_isolation=list(CODE_PAGES[2:])).best()
    return best.encoding if best else "cp1252"


def shown(text: object, most: int = 40) -> str:
    """Return a piece of a file, quoted and short enough for a message."""
    return f"'{shortened(' '.join(str(text)[: most * 2].split()), most)}'"
