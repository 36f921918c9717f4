import pytest

from ocsviz import Fabric, SettingError
from ocsviz.model.wording import shortened, time_words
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
        ("20,000 ms", 20000),
        ("1,234,567.5", 1234567.5),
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
        ("400G", 50),
        ("1.6T", 200),
        ("400 GBit/s", 50),
        ("2 GByte/s", 2),
        ("12,500 MB/ms", 12500),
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
        ("400GB", 0, "Core 0's rate has the unknown unit 'GB'"),
        (1, "0,5", "not '0,5'. Write decimals with a point"),
        (1, "1,50,000 ms", "must be a number"),
        ("17x400G", 0, "number of cores in '17x400G' must be a whole number from 1 to 16"),
        ("0x10", 0, "from 1 to 16"),
        ("400 GBPS", 0, "Gbps for bits, GB/s for bytes"),
        ("0 Gb/s", 0, "above 0"),
    ],
)
def test_a_unit_is_never_guessed(rate, delta, words):
    with pytest.raises(SettingError, match=words):
        Fabric([rate], delta)


def test_equal_cores_are_written_once():
    assert Fabric(["8x400Gbps"], 0).rates == (50,) * 8
    assert Fabric(["2 × 10", 30], 0).rates == (10, 10, 30)
    assert from_query({"rates": "3x100G"})[0].fabric.rates == (12.5,) * 3
    assert from_query({"rates": "10,100,500"})[0].fabric.rates == (10, 100, 500)  # these commas part cores


@pytest.mark.parametrize("ms", [0.00002, 0.5, 14667, 1234567, 2e10])
def test_a_time_reads_back_as_it_is_printed(ms):
    assert Fabric([1], time_words(ms, 9)).delta == ms


@pytest.mark.parametrize(
    ("text", "most", "short"),
    [
        ("abcd", 4, "abcd"),
        ("abcde", 4, "abc…"),
        ("ab👩\u200d🔬cd", 5, "ab…"),
        ("a👍🏽bc", 3, "a…"),
        ("🇫🇷🇩🇪🇮🇹", 4, "🇫🇷…"),
        ("Jose\u0301 ok", 5, "Jos…"),
    ],
)
def test_a_label_is_cut_between_characters(text, most, short):
    assert shortened(text, most) == short


def test_a_link_takes_units():
    assert from_query({"delta": "20us", "rates": "400Gbps,10"})[0].fabric == Fabric([50, 10], 0.02)


def test_a_time_is_shown_in_a_fitting_unit():
    shown = ["0 ms", "10 ns", "11.5 µs", "0.5 ms", "409,145 ms", "36,000 s"]
    assert list(map(time_words, [0, 1e-5, 0.0115, 0.5, 409145, 3.6e7])) == shown
