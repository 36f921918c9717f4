"""Demand matrices in text, workbooks, zips, JSON and MATLAB's files."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

from ocsviz import AmbiguousTraceError, TraceError, read_trace
from tests.traces.test_as_people_save import zipped
from tests.traces.test_formats import flows, saved
from tests.traces.test_tables import read, said, workbook

ONE = np.array([[0, 5, 7], [3, 0, 0], [0, 9, 0]])
TWO = np.array([[0, 1, 0], [0, 0, 2], [4, 0, 0]])
PLAIN, SECOND = "0,5,7\n3,0,0\n0,9,0\n", "0,1,0\n0,0,2\n4,0,0\n"


def dense(workload):
    demand = np.zeros((workload.n_coflows, workload.n_src, workload.n_dst))
    demand[workload.coflow, workload.src, workload.dst] = workload.size
    return demand.tolist()


def mat(**variables):
    return saved(lambda file: savemat(file, variables, do_compression=True))


@pytest.mark.parametrize(
    "text",
    [
        *(PLAIN.replace(",", each) for each in (",", ", ", ";", "\t", " ", "   ", " | ")),
        PLAIN.replace(",", ",0 ").replace("\n", ",0\n"),
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace("\n", "\n\n"),
        "0,5,7\n\n3,0,0\n0,9,0\n",
        "-,5,7\n3,-,\n,9,-\n",
        ",5,7\n3,,\n,9,\n",
        "3\n" + PLAIN.replace(",", " "),
        "3 3\n" + PLAIN.replace(",", " "),
        "Demand of run 5\n# note\n" + PLAIN + "Source: the lab\n",
        "id,0,,\nnum_pods,3,,\nmax_cnk,2,load,0.5\n" + PLAIN.replace("\n", ",\n"),
        ",,,\n,0,5,7\n,3,0,0\n,0,9,0\n",
        "0,1,2\n" + PLAIN,
        str(ONE),
        repr(ONE),
        "D = [0 5 7;\n3 0 0;\n0 9 0];",
        json.dumps(ONE.tolist()),
        json.dumps({"n": 3, "matrix": ONE.tolist()}),
        "Demand (GB)\n0,0.005,0.007\n0.003,0,0\n0,0.009,0\n",
    ],
)
def test_bare_matrices(text):
    workload = read(text)
    assert (workload.format, dense(workload), workload.src_labels) == ("matrices", [ONE.tolist()], (0, 1, 2))


@pytest.mark.parametrize("labels", [[1, 2, 3], [0, 1, 2], ["h1", "h2", "h3"], ["Bern", "Oslo", "Rome"]])
@pytest.mark.parametrize(
    "write",
    [
        lambda frame: frame,
        lambda frame: frame.to_csv(),
        lambda frame: frame.to_csv(index_label="src\\dst", sep=";"),
        lambda frame: frame.to_csv(index=False),
        lambda frame: frame.to_csv(header=False),
        lambda frame: frame.to_string(),
        lambda frame: frame.iloc[:, ::-1].to_csv(),
        lambda frame: frame.replace(0, "").to_csv(),
        lambda frame: totalled(frame, "Total").to_csv(),
        lambda frame: totalled(frame, "Summe").iloc[:-1].to_csv(),
        lambda frame: saved(lambda file: totalled(frame, "All").to_excel(file, startrow=2, startcol=1)),
    ],
)
def test_labelled_matrices(labels, write):
    workload = read(write(pd.DataFrame(ONE, labels, labels)))
    assert (dense(workload), workload.src_labels, workload.dst_labels) == ([ONE.tolist()], *[tuple(labels)] * 2)


@pytest.mark.parametrize("labels", [[1, 2, 3], [0, 1, 2], ["h1", "h2", "h3"], ["Bern", "Oslo", "Rome"]])
def test_totals_under_a_word_that_is_on_no_list_are_left_out_until_the_user_keeps_them(labels):
    text = totalled(pd.DataFrame(ONE, labels, labels), "Kokku").to_csv()
    workload = read(text)
    assert read(text, **workload.guesses[0].alternatives[0].options).total_size == 4 * ONE.sum()
    assert (dense(workload), workload.src_labels, workload.dst_labels) == ([ONE.tolist()], *[tuple(labels)] * 2)


def totalled(frame, word):
    frame = frame.assign(**{word: frame.sum(axis=1)})
    return pd.concat([frame, frame.sum().to_frame(word).T])


def test_the_sides_may_have_other_ports():
    assert flows(read(",out1,out2,out3\nin1,0,5,0\nin2,3,0,1\n")) == {
        (0, "in1", "out2"): 5,
        (0, "in2", "out1"): 3,
        (0, "in2", "out3"): 1,
    }
    assert read(",a,b,c\na,,5,\nb,,,\nc,1,,\n").src_labels == ("a", "b", "c")


def test_names_on_both_sides_and_weights_in_titles():
    assert flows(read(",Oslo,Rome\nBern,0,2\nKiel,3,0\n")) == {(0, "Bern", "Rome"): 2, (0, "Kiel", "Oslo"): 3}
    assert read(f"Job a, weight: 2.5\n{PLAIN}Job b\n{SECOND}").weight.tolist() == [2.5, 1]


def cells(*matrices):
    array = np.empty(len(matrices), object)
    array[:] = matrices
    return array


LABELLED = [pd.DataFrame(each, [1, 2, 3], [1, 2, 3]) for each in (ONE, TWO)]


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (PLAIN + "\n" + SECOND, (0, 1)),
        ("# first\n" + PLAIN + "# second\n" + SECOND, (0, 1)),
        ("Coflow A\n" + PLAIN + "Coflow B\n" + SECOND, ("Coflow A", "Coflow B")),
        ("id,0\nnum_pods,3\n" + PLAIN + "id,1\nnum_pods,3\n" + SECOND, (0, 1)),
        ("".join(each.to_csv() for each in LABELLED), (0, 1)),
        ("".join(each.to_csv(index_label="Source") for each in LABELLED), (0, 1)),
        (json.dumps([ONE.tolist(), TWO.tolist()]), (0, 1)),
        (str(np.stack([ONE, TWO])), (0, 1)),
        (workbook(["old"], old=ONE.T.tolist(), a=ONE.tolist(), notes=[["Run", 5]], b=TWO.tolist()), ("a", "b")),
        (workbook(a=[*ONE.tolist(), [], *TWO.tolist()]), (0, 1)),
        (zipped(**{"d/c10.csv": SECOND, "d/c2.csv": PLAIN, "d/README": "Hi"}), ("c2", "c10")),
        (mat(D=np.dstack([ONE, TWO])), (0, 1)),
        (mat(D=np.stack([ONE, TWO]), N=3, note="hi"), (0, 1)),
        (mat(D1=sparse.csc_array(ONE), D2=sparse.csc_array(TWO)), ("D1", "D2")),
        (mat(D=cells(ONE, TWO)), ("D(1)", "D(2)")),
    ],
    ids=lambda value: "",
)
def test_several_matrices(data, names):
    workload = read(data)
    assert (dense(workload), workload.coflow_labels) == ([ONE.tolist(), TWO.tolist()], names)


@pytest.mark.slow
def test_more_of_matlab():
    assert read(mat(D=np.dstack([ONE, TWO]), weights=[2, 3])).weight.tolist() == [2, 3]
    assert read(mat(c=np.array([(ONE, 2), (TWO, 3)], [("D", "O"), ("weight", "O")]))).weight.tolist() == [2, 3]
    cube = [ONE.tolist(), TWO.tolist(), ONE.T.tolist()]
    assert dense(read(mat(D=np.dstack(cube)))) == dense(read(mat(D=np.stack(cube)))) == cube
    assert flows(read(mat(src=[0, 1], dst=[2, 2], size=[4, 5]))) == {(0, 0, 2): 4, (1, 1, 2): 5}
    assert flows(read(mat(F=[[0, 2, 4], [1, 2, 5]]), columns="src,dst,size")) == {(0, 0, 2): 4, (1, 1, 2): 5}
    with pytest.raises(AmbiguousTraceError) as caught:
        read(two := mat(D=ONE, topology=np.eye(4)))
    assert (caught.value.choices, dense(read(two, member="D"))) == (("D", "topology"), [ONE.tolist()])
    with pytest.raises(TraceError, match=r"7\.3.*'-v7'"):
        read(b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF\r\n")
    with pytest.raises(TraceError, match="damaged or cut off"):
        read(mat(D=ONE)[:-9])
    plain = saved(lambda file: savemat(file, {"D": np.eye(2)}))
    with pytest.raises(TraceError, match="damaged or cut off"):
        read(plain[:176] + b"\xee" + plain[177:])  # no such type of number: this crashes SciPy


@pytest.mark.parametrize("n", [2, 3, 5, 6, 8, 11])
def test_a_square_of_ones_is_no_other_format(n):
    for matrix in (np.ones((n, n), int), 1 - np.eye(n, dtype=int), np.full((n, n), 2)):
        for top in ("", f"{n}\n", f"{n} {n}\n")[: 1 if n == 2 else 3]:
            assert dense(read(top + "\n".join(" ".join(map(str, row)) for row in matrix))) == [matrix.tolist()]


@pytest.mark.parametrize(
    "text",
    [
        "0,2,40\n1,2,60\n3,1,20\n",
        "1,0,2,40\n1,1,2,60\n2,3,1,20\n2,0,1,30\n",
        "Quelle,Ziel,Menge\n1,2,4\n1,3,6\n3,1,2\n",
        "Auftrag,Quelle,Ziel,Menge\na,1,2,4\nb,1,3,6\nc,3,1,2\n",
        "a,0,2,40\na,1,2,60\nb,3,1,20\n",
        "0,5,7\n3,0,0\n",
        PLAIN + "1,2\n",
        PLAIN + SECOND,
        ",,1,2\n0,0,5,7\n1,3,0,0\n2,0,9,0\n",
    ],
)
def test_what_may_be_a_list_of_flows_is_asked_about(text):
    with pytest.raises(TraceError, match=r"which column is which|cut off"):
        read(text)


def test_the_user_can_insist_on_matrices_and_give_their_unit():
    assert dense(read(PLAIN + SECOND, "matrices")) == [ONE.tolist(), TWO.tolist()]
    assert read("0,2,40\n1,2,60\n3,1,20\n", "matrices").n_flows == 8
    assert read("0,5,7\n3,0,0\n", "matrices").n_flows == 3
    assert read(PLAIN, columns="size:GB").total_size == 24_000
    assert read(PLAIN, columns="src,dst,size").total_size == 7
    assert "Kept 'Total' as a port; it is not the sum" in said(read(",a,b\na,0,1\nb,2,0\nTotal,2,5\n"))
    assert "it is the sum of the others" in said(read(PLAIN + "3,14,7\n", "matrices"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (PLAIN.replace("9", "-9"), "Line 3, column 2.*negative"),
        (PLAIN.replace("9", "nine"), "Line 3, column 2.*'nine'"),
        (PLAIN.replace("9", "inf"), "Line 3, column 2.*'inf'"),
        (workbook(a=[[0, 5, 7], [3, 0, "#REF!"], [0, 9, 0]]), "cell C2.*#REF!"),
        (zipped(a=PLAIN, b=PLAIN.replace("9", "-9")), "'b': Line 3, column 2.*negative"),
        (zipped(a=PLAIN, b=PLAIN + "\n" + PLAIN), "Pick one"),
    ],
    ids=lambda value: "",
)
def test_a_faulty_matrix_names_its_cell(data, message):
    with pytest.raises(TraceError, match=message):
        read(data)


def test_an_array_in_memory_is_a_matrix():
    assert dense(read_trace(pd.DataFrame(ONE))) == [ONE.tolist()]
