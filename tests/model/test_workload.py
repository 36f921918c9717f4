import numpy as np
import pandas as pd
import pytest

from ocsviz import Fabric, OcsvizError, Schedule, SettingError, TraceError, Workload, schedule
from ocsviz.model.wording import readable
from tests.support import make_workload


def test_repeats_are_added_and_zeros_dropped_with_notices():
    workload = make_workload([("a", 1, 2, 1), ("b", 1, 2, 0), ("a", 1, 2, 2.5), ("a", 3, 2, 4)])
    assert workload.to_frame().values.tolist() == [["a", 1, 2, 3.5, 1, 0], ["a", 3, 2, 4, 1, 0]]
    assert [notice.split()[:3] for notice in workload.notices] == [
        ["Dropped", "1", "flow"],
        ["Dropped", "1", "coflow"],
        ["Merged", "1", "repeated"],
    ]


def test_ports_sort_as_numbers_then_names_and_coflows_by_appearance():
    workload = make_workload([("z", "10", 0, 1), ("a", "rack", 0, 1), ("m", "9", 0, 1)])
    assert (workload.src_labels, workload.coflow_labels) == (("9", "10", "rack"), ("z", "a", "m"))


def test_labels_equal_in_value_stay_apart_with_a_notice():
    workload = make_workload([("a", "7", 0, 1), ("a", "007", 0, 1)])
    assert workload.n_flows == 2
    assert workload.notices == ("Took 007 and 7 as different ingress ports, as written.",)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"size": [1, -2]}, "Row 2, column size.*negative"),
        ({"size": [np.inf, 1]}, "Row 1, column size.*not finite"),
        ({"size": [1, "lots"]}, "Row 2, column size.*'lots' is not a number"),
        ({"size": [0, 0]}, "no flows"),
        ({"weight": [1, 2]}, "Row 2.*two different weights"),
        ({"weight": [0, 0]}, "Row 1.*zero or negative"),
        ({"src": [0, None]}, "Row 2, column src.*missing"),
        ({"arrival": pd.to_datetime(["2020-01-01"] * 2)}, "not a plain number"),
    ],
)
def test_a_bad_frame_names_row_and_cause(change, message):
    frame = pd.DataFrame({"coflow": ["a", "a"], "src": [0, 1], "dst": [0, 0], "size": [1, 1]} | change)
    with pytest.raises(TraceError, match=message):
        Workload.from_frame(frame)


def test_columns_are_frozen_and_not_shared_with_the_frame():
    frame = pd.DataFrame({"coflow": ["a"], "src": [0], "dst": [0], "size": [5.0]})
    workload = Workload.from_frame(frame)
    frame.loc[0, "size"] = 9
    assert workload.size[0] == 5
    with pytest.raises(ValueError, match="read-only"):
        workload.size[0] = 1


@pytest.mark.parametrize(
    ("rates", "delta"),
    [([], 1), ([0], 1), ([-1], 1), ([np.nan], 1), ([1] * 17, 1), ([1], -1), ([1], np.inf), ("12", 1)],
)
def test_a_senseless_fabric_is_refused(rates, delta):
    with pytest.raises(SettingError):
        Fabric(rates, delta)


def test_a_schedule_refuses_a_core_that_does_not_exist():
    plan = schedule(make_workload([("a", 0, 0, 1)]), Fabric([1], 0))
    with pytest.raises(OcsvizError, match="core"):
        Schedule(plan.workload, plan.fabric, [0], [1], [1], [0], [1], [0])


def test_readable_numbers():
    values = (0, 1234567.8, 108.64, 0.012345, 100.0, 2e-7)
    assert [readable(value) for value in values] == ["0", "1,234,568", "108.6", "0.01235", "100", "2e-07"]
