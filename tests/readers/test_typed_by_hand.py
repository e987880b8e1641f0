"""Tables as people type them, and as statistics programs print them."""

import pytest

from grdpg_core import NetworkError, read_network
from grdpg_core.readers import inspect_network


def edges(net):
    found = net.adjacency.tocoo()
    return {
        (net.names[i], net.names[j]): weight
        for i, j, weight in zip(found.row, found.col, found.data, strict=True)
        if net.directed or i < j
    }


def test_stars_of_significance_are_no_part_of_a_correlation():
    data = b",Age,Sleep,Mood\nAge,1,-.42**,.10\nSleep,-.42**,1,.33*\nMood,.10,.33*,1\n"
    net = read_network(data, signs="keep")
    assert edges(net) == {("Age", "Sleep"): -0.42, ("Age", "Mood"): 0.1, ("Sleep", "Mood"): 0.33}
    assert net.correlations


def test_amounts_of_one_currency_are_weights():
    data = 'from,to,value\nA,B,"$1,200.50"\nB,C,$90\nC,D,–$4\n'
    assert list(edges(read_network(data.encode(), signs="keep")).values()) == [1200.5, 90, -4]
    with pytest.raises(NetworkError, match="not a usable number"):
        read_network(data.replace("$90", "€90").encode(), signs="keep")


@pytest.mark.parametrize(("yes", "no"), [("P", "A"), ("x", ""), ("Aye", "Abstain")])
def test_a_register_has_a_column_for_each_day(yes, no):
    days = [f"2024-01-{day}" for day in (12, 19, 26, 31)]
    rows = {"Ana": "1101", "Ben": "0110", "Cai": "1001", "Dee": "1111", "Ed": "0010"}
    lines = [["Name", *days], *([n, *((no, yes)[int(m)] for m in rows[n])] for n in rows)]
    net = read_network("\n".join(map(",".join, lines)).encode())
    assert net.two_mode
    assert set(edges(net)) == {(n, days[k]) for n in rows for k in range(4) if rows[n][k] == "1"}


def test_merged_cells_can_be_filled_down():
    data = b"Committee,Member\nFinance,Ana\n,Ben\nWelfare,Ben\n,Dee\n,Ana\n"
    answer = inspect_network(data).questions[-1].answers[-1]
    full = b"Committee,Member\nFinance,Ana\nFinance,Ben\nWelfare,Ben\nWelfare,Dee\nWelfare,Ana\n"
    assert edges(read_network(data, **answer.overrides)) == edges(read_network(full))


def test_an_excuse_in_a_survey_is_nobody():
    data = b"Name,Friend 1,Friend 2\nAna,Ben,Cai\nBen,absent,\nCai,Ana,Don't know\nDee,Ana,Ben\n"
    assert read_network(data).names == ["Ana", "Ben", "Cai", "Dee"]


def test_orders_offer_customers_by_products():
    rows = "1,Ana,Tea 2,Ben,Tea 2,Ben,Jam 3,Cai,Bun 4,Ana,Jam 5,Dee,Bun 5,Dee,Tea 6,Ana,Tea"
    data = "Order no,Customer,Product\n" + "".join(f"100{row}\n" for row in rows.split())
    labels = [answer.label for answer in inspect_network(data.encode()).questions[1].answers]
    assert '"Customer" to "Product"' in labels


def test_a_column_headed_as_a_kind_of_tie_comes_before_other_words():
    rows = [
        f"p{i},p{i + 1},{'JK' if i < 5 else 'LM'},{('groom', 'threat')[i % 2]}" for i in range(9)
    ]
    data = "\n".join(["from,to,Observer,Behaviour", *rows]).encode()
    assert inspect_network(data).layers == ("groom", "threat")
