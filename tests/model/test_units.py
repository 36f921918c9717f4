import pytest

from ocsviz import Fabric, SettingError
from ocsviz.model.wording import time_words
from ocsviz.request import from_query


@pytest.mark.parametrize(
    ("text", "ms"),
    [
        ("20us", 0.02),
        ("11.5 µs", 0.0115),
        ("7μs", 0.007),
        ("10ns", 1e-5),
        ("25 ms", 25),
        ("1.5S", 1500),
        ("1e-3", 0.001),
        (" 8 ", 8),
        ("1e3us", 1),
    ],
)
def test_a_time_is_exactly_the_number_that_it_stands_for(text, ms):
    assert Fabric([1], text).delta == ms


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("400Gbps", 50),
        ("400 Gb/s", 50),
        ("100 gbit/s", 12.5),
        ("12.5 GB/s", 12.5),
        ("1.6Tb/s", 200),
        ("125 MB/s", 0.125),
        ("3 MB/ms", 3),
        ("1e1", 10),
    ],
)
def test_a_rate_counts_bits_or_bytes_by_its_letter(text, rate):
    assert Fabric([text], 0).rates == (rate,)


@pytest.mark.parametrize(
    ("rate", "delta", "words"),
    [
        (1, "20 parsecs", "delta.*unknown unit 'parsecs'.*ns, us, ms or s"),
        (1, "5 Gb/s", "unknown unit 'Gb/s'"),
        (1, "-2us", "0 or more"),
        ("400G", 0, "Core 0's rate has the unknown unit 'G'"),
        ("400 GBPS", 0, "Gbps for bits, GB/s for bytes"),
        ("0 Gb/s", 0, "above 0"),
    ],
)
def test_a_unit_is_never_guessed(rate, delta, words):
    with pytest.raises(SettingError, match=words):
        Fabric([rate], delta)


def test_a_link_takes_units():
    assert from_query({"delta": "20us", "rates": "400Gbps,10"})[0].fabric == Fabric([50, 10], 0.02)


def test_a_time_is_shown_in_a_fitting_unit():
    shown = ["0 ms", "10 ns", "11.5 µs", "0.5 ms", "409,145 ms", "36,000 s"]
    assert list(map(time_words, [0, 1e-5, 0.0115, 0.5, 409145, 3.6e7])) == shown
