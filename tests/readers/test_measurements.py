"""Tables of cases, and printed tables of their correlations, against pandas's own."""

import numpy as np
import pandas as pd
import pytest

from grdpg_core import NetworkError, compare
from grdpg_core.readers import inspect_network, read_network

RNG = np.random.default_rng(0)
NAMES = [f"{trait}{k}" for trait in ("Calm", "Bold") for k in (1, 2, 3)]
TRAITS = RNG.normal(size=(60, 2))[:, [0, 0, 0, 1, 1, 1]] * [1, 1, -1, 1, 1, 1]
SCORES = pd.DataFrame(TRAITS + RNG.normal(size=(60, 6)), columns=NAMES).round(3)
ITEMS = (SCORES + 3).round().clip(1, 5).astype(int)
HOLES = RNG.random(ITEMS.shape) < 0.05
AGREEMENT = [
    "Strongly disagree",
    "Disagree",
    "Neither agree nor disagree",
    "Agree",
    "Strongly Agree",
]
R = SCORES.corr().round(2)


def with_people(items, ids=None):
    people = {
        "ID": ids or [f"P{k}" for k in range(60)],
        "Gender": [1, 2] * 30,
        "Age": 18 + np.arange(60) * 7 % 41,
    }
    return pd.concat([pd.DataFrame(people), items], axis=1)


def worded(words):
    return ITEMS.map(lambda score: words[score - 1])


def csv(frame, **options):
    return frame.to_csv(index=False, **options).encode()


FILES = {
    "ids, gender and age": (csv(with_people(ITEMS)), ITEMS),
    "numbered cases": (csv(with_people(ITEMS, list(range(101, 161)))), ITEMS),
    "items alone": (csv(ITEMS), ITEMS),
    "from 0, with a total": (csv((ITEMS - 1).assign(Total=ITEMS.sum(axis=1))), ITEMS),
    "as decimals": (csv(ITEMS.astype({"Calm1": float}), float_format="%.2E"), ITEMS),
    "blanks": (csv(with_people(ITEMS.mask(HOLES))), ITEMS.mask(HOLES)),
    "codes": (csv(with_people(ITEMS.mask(HOLES, 9))), ITEMS.mask(HOLES)),
    "negative codes": (csv((ITEMS - 1).mask(HOLES, -1)), ITEMS.mask(HOLES)),
    "codes among decimals": (csv(SCORES.mask(HOLES, -999)), SCORES.mask(HOLES)),
    "decimal commas": (csv(SCORES.assign(Note="ok"), sep=";", decimal=","), SCORES),
    "words": (csv(with_people(worded(AGREEMENT).mask(HOLES, "Don't know"))), ITEMS.mask(HOLES)),
    "words alone": (csv(worded(["Never", "Rarely", "Sometimes", "Often", "Always"])), ITEMS),
    "numbered words": (csv(with_people(worded(["1 - Nie", "2", "3", "4", "5 - Immer"]))), ITEMS),
    "a row of sums": (csv(pd.concat([ITEMS, ITEMS.sum().to_frame().T])), ITEMS),
    "a row of means": (csv(with_people(ITEMS)) + b"Mean,,,3.1,3,2.9,3,3,3\n", ITEMS),
    "a frame": (with_people(ITEMS), ITEMS),
}


@pytest.mark.parametrize("name", FILES)
def test_the_best_guess_about_a_questionnaire_is_its_items(name):
    source, items = FILES[name]
    reading = inspect_network(source, row="auto")
    net = reading.network
    assert (net.names, net.cases.count) == (NAMES, 60)
    assert np.allclose(net.adjacency.toarray() + np.eye(6), items.corr())
    assert [q.keyword for q in reading.questions] == ["row", *[None] * ("codes" in name)]
    assert not inspect_network(source, row="case", codes=True).questions


def test_columns_are_chosen_and_a_table_of_vertices_labels_them():
    data, chosen = FILES["ids, gender and age"][0], ["Age", *NAMES[1:]]
    labels = "item,trait\n" + "".join(f"{name},{name[:4]}\n" for name in NAMES)
    assert read_network(data, variables=chosen).names == chosen
    net = read_network(data, labels.encode(), variables=chosen, keep_vertices="listed")
    assert net.labels == [name[:4] for name in NAMES[1:]]
    assert np.allclose(net.cases.correlations, ITEMS[NAMES[1:]].corr())


def test_an_order_of_words_is_never_guessed():
    odd = worded(["Meh", "Disagree", "Fine", "Agree", "Super"])[NAMES[0]]
    reading = inspect_network(csv(worded(AGREEMENT).assign(Calm1=odd)), row="case")
    assert reading.variables == tuple(NAMES[1:])
    assert '"Calm1"' in reading.notes[0]


def test_a_word_among_numbers_is_pointed_out():
    data = csv(ITEMS.astype(str).mask(np.arange(360).reshape(60, 6) == 8, "3 or 4"))
    assert '"3 or 4" in line 3' in inspect_network(data, row="case").doubts[0]


def test_counts_and_ties_with_many_numbers_are_not_taken_for_cases():
    counts = pd.DataFrame(RNG.poisson(0.7, (60, 6)), columns=[f"Site {k}" for k in range(6)])
    assert not inspect_network(
        counts.rename(index="sp{}".format).to_csv().encode(), row="auto"
    ).questions
    ends = pd.DataFrame(RNG.integers(1, 9, (60, 2)), columns=["node1", "node2"])
    assert inspect_network(csv(ends.join(SCORES)), row="auto").row == "tie"


def test_a_table_that_was_read_as_two_modes_stays_so_unless_the_best_guess_is_asked_for():
    data = ITEMS.rename(index="P{}".format).to_csv().encode()
    assert (read_network(data).two_mode, read_network(data, row="auto").names) == (True, NAMES)


def printed(value):
    return f"{value:.2f}".replace("0.", ".").replace("-", "−") + "**" * int(abs(value) > 0.3)


def lines(*rows):
    return "\n".join("\t".join(map(str, row)) for row in rows).encode()


def lower(i, diagonal, width):
    return [*map(printed, R.iloc[i, :i]), diagonal, *[""] * 6][:width]


def statistics(labels, lead=(), counts=(60,) * 6):
    for name, count in zip(NAMES, counts, strict=True):
        yield [*lead, name, labels[0], *map(printed, R[name])]
        yield [*[""] * len(lead), "", labels[1], *["<.001"] * 6]
        yield [*[""] * len(lead), "", labels[2], *[count] * 6]


SPSS = ("Pearson Correlation", "Sig. (2-tailed)", "N")
PRINTED = {
    "apa": lines(
        ["Table 2"],
        ["Variable", "n", "M", "SD", *range(1, 6)],
        *([f"{i + 1}. {name}", 60, 3.1, 0.8, *lower(i, "—", 5)] for i, name in enumerate(NAMES)),
        ["Note. N = 60. **p < .01."],
    ),
    "means below, reliabilities within": lines(
        ["Measure", *(f"{k}." for k in range(1, 7))],
        *([name, *lower(i, "(.85)", 6)] for i, name in enumerate(NAMES)),
        ["M", *[3.2] * 6],
        ["SD", *[0.9] * 6],
    ),
    "upper triangle": lines(
        ["", "", *range(2, 7)],
        *(
            [i + 1, name, *[""] * i, *map(printed, R.iloc[i, i + 1 :])]
            for i, name in enumerate(NAMES)
        ),
    ),
    "intervals": lines(
        ["Variable", "M", "SD", *range(1, 6)],
        *(
            row
            for i, name in enumerate(NAMES)
            for row in ([name, 3.1, 0.8, *lower(i, "", 5)], ["", "", "", *["[.1, .5]"] * i])
        ),
    ),
    "plain": R.to_csv().encode(),
    "pairs": csv(R.rename_axis("from").reset_index().melt("from", var_name="to")),
}
WITH_COUNTS = {
    "spss": lines(["Correlations"], ["", "", *NAMES], *statistics(SPSS, counts=[60, *[64] * 5])),
    "spearman": lines(
        ["", "", "", *NAMES],
        *statistics(("Correlation Coefficient", *SPSS[1:]), ["Spearman's rho"]),
    ),
    "jamovi": lines(["", "", *NAMES], *statistics(("Pearson's r", "p-value", "N"))),
}


@pytest.mark.parametrize("name", PRINTED)
def test_correlations_ask_for_their_cases_and_are_then_tested(name):
    question = inspect_network(PRINTED[name]).questions[0]
    assert (question.keyword, question.decisive) == ("cases", True)
    reading = inspect_network(PRINTED[name], cases=60)
    net = reading.network
    assert ([name[-5:] for name in net.names], net.cases.count, reading.doubts) == (NAMES, 60, ())
    assert np.allclose(net.adjacency.toarray() + np.eye(6), R)
    assert compare(net, net.names[0], net.names[3]).p_value < 0.05
    unknown = inspect_network(PRINTED[name], **question.answers[0].overrides)
    assert (unknown.network.cases, unknown.network.correlations, unknown.doubts) == (None, True, ())


@pytest.mark.parametrize("name", WITH_COUNTS)
def test_rows_of_n_give_the_cases(name):
    reading = inspect_network(WITH_COUNTS[name])
    assert (reading.network.names, reading.network.cases.count, reading.doubts) == (NAMES, 60, ())
    assert np.allclose(reading.network.cases.correlations, R)


def test_a_number_in_a_note_is_offered_and_partial_correlations_get_no_test():
    assert inspect_network(PRINTED["apa"]).stated_cases == 60
    reading = inspect_network(WITH_COUNTS["spss"].replace(b"Correlations", b"Partial correlations"))
    assert reading.network.cases is None
    assert "no valid test" in reading.doubts[0]


def test_a_threshold_cuts_the_edges_but_not_the_cases():
    net = read_network(PRINTED["plain"], cases=60, threshold=0.3)
    assert net.adjacency.data.min() >= 0.3
    assert np.allclose(net.cases.correlations, R)


@pytest.mark.parametrize(
    ("data", "keywords", "says"),
    [
        (csv(ITEMS[:5]), {"row": "case"}, "at least 8 cases"),
        (csv(ITEMS), {"variables": NAMES[:2]}, "at least 3"),
        (csv(ITEMS.assign(Same=1)), {"variables": [*NAMES, "Same"]}, 'correlate in "Same"'),
        (csv(ITEMS), {"row": "case", "cases": 50}, "are its cases"),
        (WITH_COUNTS["spss"].replace(b"Calm2", b"Other", 1), {}, "same variables"),
        (PRINTED["plain"], {"cases": 3}, "from 8 up"),
        (PRINTED["plain"], {"cases": True}, "from 8 up"),
        (R.where(R.abs() > 0.3, 0).to_csv().encode(), {"cases": 60}, "the weak ones too"),
        (b"from,to\nA,B\nB,C\n", {"cases": 60}, "whole matrix"),
        (PRINTED["apa"].replace("—\t".encode(), "—\t.99".encode(), 1), {}, "halves.*differ"),
        (PRINTED["apa"].replace(printed(R.iloc[1, 0]).encode(), b"ns", 1), {}, "no correlation of"),
    ],
)
def test_refusals(data, keywords, says):
    with pytest.raises(NetworkError, match=says):
        read_network(data, **keywords)
