"""The bounds of a period, in any spelling, on a log in any spelling."""

from datetime import UTC, date, datetime, timedelta

import pytest

from grdpg_core import NetworkError, read_network

NOONS = [datetime(2023, 12, 1, 12, tzinfo=UTC) + timedelta(days) for days in range(430)]
SPELLINGS = {
    "ISO": lambda noon: f"{noon:%Y-%m-%d %H:%M}",
    "month first": lambda noon: f"{noon.month}/{noon.day}/{noon:%y}",
    "day first": lambda noon: f"{noon:%d/%m/%Y}",
    "words": lambda noon: f"{noon:%d %b %Y}",
    "seconds": lambda noon: f"{noon.timestamp():.0f}",
    "digits": lambda noon: f"{noon:%Y%m%d}",
}
WHOLE = {
    ("2024-04-13", "2024-04-13"): [
        *("4/13/24", "13/4/24", "04/13/2024", "13.4.24", "13 04 2024", "2024/4/13", "20240413"),
        *("13 April 2024", "Apr 13, 2024", "13-Apr-24", date(2024, 4, 13)),
    ],
    ("2024-04-04", "2024-04-04"): ["4/4/24"],
    ("2024-03-01", "2024-03-31"): [
        *("March 2024", "mar. 2024", "Mar-2024", "2024 March", "March, 2024"),
        *("3/2024", "03-2024", "2024-03", "2024-3", "2024/03"),
    ],
    ("2024-04-01", "2024-06-30"): ["2024Q2", "Q2 2024"],
    ("2024-01-01", "2024-12-31"): ["2024", 2024],
}


def kept(spelling, period, **keywords):
    """The first and the last day. Each day has one tie, to a vertex that is named after it."""
    rows = (f"{SPELLINGS[spelling](noon)},{who},on {noon:%F}" for noon in NOONS for who in "AB")
    log = "\n".join(["date,from,to", *rows]).encode()
    net = read_network(log, period=period, time_column="date", two_mode=False, **keywords)
    days = [name[3:] for name in net.names if name[1:] and net.degrees[net.index(name)]]
    return min(days), max(days)


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("days", WHOLE, ids=" to ".join)
def test_a_day_month_quarter_or_year_counts_whole(spelling, days):
    for bound in WHOLE[days]:
        assert kept(spelling, (bound, bound)) == days, bound


@pytest.mark.parametrize("end", ["2024-04-13 11:00", "4/13/24 11am", "2024-04-13T11"])
def test_an_end_with_a_time_of_day_is_that_moment(end):
    assert kept("ISO", (None, end))[1] == "2024-04-12"


@pytest.mark.parametrize(
    ("spelling", "bound", "keywords", "day"),
    [
        ("month first", "3/4/24", {}, "2024-03-04"),
        ("day first", "3/4/24", {}, "2024-04-03"),
        ("ISO", "3/4/24", {"day_first": True}, "2024-04-03"),
        ("seconds", "3/4/24", {"day_first": False}, "2024-03-04"),
        ("ISO", "3.4.2024", {}, "2024-04-03"),
    ],
)
def test_a_bound_with_two_readings_follows_the_file(spelling, bound, keywords, day):
    assert kept(spelling, (bound, bound), **keywords) == (day, day)


@pytest.mark.parametrize("spelling", ["ISO", "words", "seconds", "digits"])
@pytest.mark.parametrize(
    ("bound", "message"),
    [
        ("3/4/24", "Write 2024-04-03 or 2024-03-04"),
        # pandas 2 cannot read these at all.
        ("March", "which year|no time like"),
        ("Mar 24", "which year|no time like"),
        ("31/4/2024", "no time like"),
        ("13/2024", "no time like"),
    ],
)
def test_a_bound_that_the_file_does_not_settle_is_refused(spelling, bound, message):
    with pytest.raises(NetworkError, match=message):
        kept(spelling, (bound, None))
