"""A time cuts a log in two, however its times are written."""

from datetime import UTC, datetime, timedelta

import pytest

from grdpg_core import NetworkError, read_network
from grdpg_core.readers.activity import read_activity
from grdpg_core.readers.questions import Unsettled

DAYS = [datetime(2024, 1, 5, tzinfo=UTC) + timedelta(hours=17 * k) for k in range(240)]


def log(times):
    rows = (f"p{k},p{k + 1},{time}\n" for k, time in enumerate(times))
    return ("from,to,time\n" + "".join(rows)).encode()


@pytest.mark.parametrize(
    ("times", "cut"),
    [
        ([f"{day:%Y-%m-%d %H:%M}" for day in DAYS], "2024-04-01"),
        ([f"{day.day}/{day.month}/24" for day in DAYS], "2024-04-01"),
        ([int(day.timestamp()) for day in DAYS], "2024-04-01"),
        ([int(day.timestamp()) * 1000 for day in DAYS], "2024-04-01"),
        ([f"{9 + k // 60}:{k % 60:02}" for k in range(240)], "11:00"),
        ([2001 + k // 24 for k in range(240)], "2006"),
        ([20 * k for k in range(2000)], "20000"),
        ([63083183340000 + 10**6 * k for k in range(10)], "63083188340000"),
    ],
)
def test_each_tie_is_on_just_one_side_of_any_cut(times, cut):
    activity = read_activity(data := log(times))
    labels, _, counts = activity.bars
    assert activity.first_cut == cut
    for place in (1, labels.index(cut), len(labels) - 1):
        sides = [read_network(data, period=period) for period in activity.periods(labels[place])]
        assert [side.n_edges for side in sides] == [counts[:place].sum(), counts[place:].sum()]
    assert counts.sum() == len(times)


def test_a_period_that_was_chosen_bounds_both_sides():
    data = log(range(100))
    activity = read_activity(data, period=("20", "59"))
    sides = [read_network(data, period=period) for period in activity.periods("30")]
    assert [side.n_edges for side in sides] == [10, 30]


def test_what_cannot_be_cut_is_refused_and_an_unclear_date_is_asked_about():
    with pytest.raises(NetworkError, match="Cut between 1 and 9"):
        read_activity(log(range(10))).periods("10")
    with pytest.raises(NetworkError, match="one time"):
        read_activity(log([2020] * 5))
    with pytest.raises(Unsettled, match="day or with the month"):
        read_activity(log(["01/02/2024", "03/04/2024", "05/06/2024"]))
