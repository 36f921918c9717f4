import gzip
import io
import zipfile

import pytest

from ocsviz import AmbiguousTraceError, read_schedule, read_trace
from tests.traces.test_formats import FLOWS, TEXTS, flows

CLEAN = "coflow,src,dst,size,weight\ncafé,007,NA,1200.5,2\nnull,1,NA,0.25,1.5\n"
EXPECTED = [["café", "007", "NA", 1200.5, 2, 0], ["null", "1", "NA", 0.25, 1.5, 0]]


def zipped(**members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank rows": lambda text: ("\n" + text.replace("\n", "\n  \n\n")).encode(),
    "comments": lambda text: ('# a "note, with id src dst size\n' + text.replace("\n", "\n# more\n")).encode(),
    "comment at a line's end": lambda text: (text.rstrip() + " # last\n").encode(),
    "title": lambda text: ("Coflow trace from the lab\n\n" + text).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "zip": lambda text: zipped(**{"a/trace": text, "__MACOSX/._trace": "x"}),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_any_saving_gives_the_clean_result(saving):
    assert read_trace(SAVINGS[saving](CLEAN)).to_frame().values.tolist() == EXPECTED
    for format, text in TEXTS.items():
        workload = read_trace(SAVINGS[saving](text))
        assert (workload.format, flows(workload)) == (format, FLOWS)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "coflow;src;dst;size;weight\ncafé;007;NA;1.200,5;2\n;;;;\nnull;1;NA;0,25;1,5\n",
        '"coflow","src","dst","size","weight"\n"café","007","NA","1,200.5","2"\nnull,1,NA,2.5E-1,+1.5\n',
        "Note,WEIGHT,Size (GB),Receiver,Sender,CoflowID\nx,2,1.2005,NA,007,café\n,1.5,0.00025,NA,1,null\n",
        "coflow,src,dst,bytes,weight,\ncafé,007,NA,1200500000,2,\nnull,1,NA,250000,1.5\n",
        "# " + CLEAN,
        CLEAN.replace("null", "coflow,src,dst,size,weight\nnull"),
    ],
)
def test_table_dialects(text):
    assert read_trace(text.encode()).to_frame().values.tolist() == EXPECTED


def test_line_formats_take_decimal_commas():
    for format in ("benchmark", "ximulator", "sincronia"):
        assert flows(read_trace(TEXTS[format].replace(".", ",").encode())) == FLOWS


def test_what_was_assumed_is_said():
    workload = read_trace(b"Run 5\njob,from,to,volume,Arrival (s),colour\na,0,0,1,1.5,red\n#b,0,0,1,2,blue\n")
    notices = " ".join(workload.notices)
    assert workload.arrival.tolist() == [1500]
    assert all(word in notices for word in ("title", "'volume' as size", "to ms", "'colour'", "commented-out"))


@pytest.mark.parametrize("text", ['coflow,src,dst,size\na,0,0,"1,234"\n', "coflow\tsrc\tdst\tsize\na\t0\t0\t1,234\n"])
def test_an_ambiguous_number_is_the_users_choice(text):
    with pytest.raises(AmbiguousTraceError, match=r"Line 2.*'1,234'"):
        read_trace(text.encode())
    assert [read_trace(text.encode(), decimal=mark).size[0] for mark in ("point", "comma")] == [1234, 1.234]


def test_other_scripts_are_guessed_and_can_be_overruled():
    text = "coflow,src,dst,size\nперемешивание данных,0,0,1\nрезервная копия,0,0,1\n"
    assert read_trace(text.encode("cp1251")).coflow_labels[1] == "резервная копия"
    polish = "coflow,src,dst,size\nŁódź,0,0,1\n".encode("cp1250")
    assert "cp1252" in read_trace(polish).notices[0]
    assert read_trace(polish, encoding="cp1250").coflow_labels == ("Łódź",)


def test_one_stray_byte_does_not_spoil_utf8():
    workload = read_trace("coflow,src,dst,size\ncafé,0,0,1\n".encode() + b"x\xff,0,0,1\n")
    assert workload.coflow_labels[0] == "café"
    assert "Line 3" in workload.notices[0]


def test_a_schedule_is_read_as_tolerantly():
    text = "My run\nCoflow;Source;Dest;Core;Size;Start (s);End (s)\nNA;007;1;0;1,5;-0,001;0,0095\n"
    assert read_schedule(text.encode("utf-16")).values.tolist() == [["NA", "007", 1, 0, 1.5, -1, 9.5]]
