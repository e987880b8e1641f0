"""Papers, meetings and messages, in each layout, against the library's own events."""

import numpy as np
import pytest

from grdpg_core import Network, NetworkError, compare, fit
from grdpg_core.readers import inspect_network, read_network

RNG = np.random.default_rng(0)
SURNAMES = [
    "Ash",
    "Birch",
    "Cedar",
    "Elm",
    "Fir",
    "Hazel",
    "Larch",
    "Maple",
    "Oak",
    "Pine",
    "Rowan",
    "Yew",
]
PAPERS = [RNG.choice(SURNAMES, RNG.integers(1, 5), replace=False).tolist() for _ in range(40)]
MAIL = [RNG.choice(SURNAMES, RNG.integers(2, 5), replace=False).tolist() for _ in range(90)]


def table(headings, row, events=PAPERS):
    return "\n".join([headings, *(row(k, event) for k, event in enumerate(events))]).encode()


def spelt(names, form, between):
    return between.join(form.format(name) for name in names)


def when(k):
    return f"2024-{1 + k // 28:02}-{1 + k % 28:02} 09:00"


def listed_events(net):
    names = np.array([name.replace(",", " ").split()[0] for name in net.names])
    rows = net.events.members.toarray() > 0
    senders = [""] * len(rows) if net.events.senders is None else names[net.events.senders]
    return [(sender, set(names[row])) for sender, row in zip(senders, rows, strict=True)]


LAYOUTS = {
    "scopus": table(
        "Authors,Author(s) ID,Title,Year,Author Keywords",
        lambda k, p: f'"{spelt(p, "{} A.", "; ")}",1;{k},"Work {k}, again",{2000 + k},x; y',
    ),
    "older scopus": table("Authors,Title", lambda k, p: f'"{spelt(p, "{} A.B.", ", ")}",Work {k}'),
    "commas within names": table(
        "Authors,Title", lambda k, p: f'"{spelt(p, "{}, A. B.", ", ")}",Work {k}'
    ),
    "web of science": table(
        "PT\tAU\tTI\tSO\tPY\tTC",
        lambda k, p: f"J\t{spelt(p, '{}, AB', '; ')}\tWork {k}\tJ{k % 3}\t{2000 + k}\t{k % 7}",
    ),
    "zotero": table(
        "Key,Item Type,Publication Year,Author,Title,Manual Tags",
        lambda k, p: f'K{k}X,article,{2000 + k},"{spelt(p, "{}, Ann", "; ")}",Work {k},a; b',
    ),
    "bibtex": table("title,author", lambda k, p: f'Work {k},"{spelt(p, "{}, Ann", " and ")}"'),
    "pubmed": table(
        "PMID,Title,Authors", lambda k, p: f'{k},Work {k},"{spelt(p, "{} AB", ", ")}."'
    ),
    "spaces": table("Paper,Authors", lambda k, p: f"P{k},{' '.join(p)}"),
    "one column": table("Authors", lambda k, p: f'"{spelt(p, "{}, A.", "; ")}"'),
    "python lists": table("title,authors", lambda k, p: f'Work {k},"{p}"'),
    "columns": table(
        "Title,Author 1,Author 2,Author 3,Author 4", lambda k, p: f"Work {k},{','.join(p)}"
    ),
}
LONG = table("doi,author", lambda k, p: "\n".join(f"10.1/{k},{name}" for name in p))
TICKS = table(
    f"Meeting,{','.join(SURNAMES)}",
    lambda k, p: f"M{k}," + ",".join("x" * (name in p) for name in SURNAMES),
)
LOGS = {
    "one cell": table("Date,From,To", lambda k, m: f"{when(k)},{m[0]},{'; '.join(m[1:])}", MAIL),
    "same time": table(
        "Date,From,To", lambda k, m: "\n".join(f"{when(k)},{m[0]},{to}" for to in m[1:]), MAIL
    ),
    "same id": table(
        "message_id,from,to", lambda k, m: "\n".join(f"m{k},{m[0]},{to}" for to in m[1:]), MAIL
    ),
}
COPIED = table("From,To,Cc", lambda k, m: f"{m[0]},{m[1]},{';'.join(m[2:])}", MAIL)
SENT = [(message[0], set(message[1:])) for message in MAIL]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_best_guess_about_a_list_of_papers_is_its_papers(layout):
    reading = inspect_network(LAYOUTS[layout], row="auto")
    assert listed_events(reading.network) == [("", set(paper)) for paper in PAPERS]
    assert reading.network.n_vertices == len(SURNAMES)
    assert (reading.row, reading.network.events.noun) == ("event", "paper")
    for question in reading.questions:
        chosen = inspect_network(LAYOUTS[layout], **question.answers[0].overrides)
        assert (question.keyword, chosen.questions) == ("row", ())
        assert listed_events(chosen.network) == listed_events(reading.network)


@pytest.mark.parametrize(("data", "noun"), [(LONG, "paper"), (TICKS, "meeting")])
def test_a_two_mode_table_is_asked_nothing_but_can_be_declared_events(data, noun, edges_of):
    reading = inspect_network(data, row="auto")
    assert (reading.network.two_mode, reading.questions) == (True, ())
    net = read_network(data, row="event")
    assert (edges_of(net), net.events.noun) == (edges_of(Network.from_events(PAPERS)), noun)


@pytest.mark.parametrize(
    "data",
    [
        table(
            "Firm,Rival",
            lambda k, m: f"{m[0]} & {SURNAMES[len(m[0])]},{m[1]} & {SURNAMES[len(m[1])]}",
            MAIL,
        ),
        table(
            "Member,Board",
            lambda k, m: f'"{m[0]}, {m[0][0]}o{", Jr." * (m[0] < "D")}",B{k % 7}',
            MAIL,
        ),
        table(
            "Name,Which people help you?", lambda k, m: f"{SURNAMES[k]},{';'.join(m)}", MAIL[:12]
        ),
    ],
    ids=["an ampersand", "a suffix", "a survey"],
)
def test_names_with_marks_and_answers_about_each_other_are_not_taken_for_events(data):
    assert inspect_network(data, row="auto").row == "tie"


def test_the_library_keeps_a_sound_reading_as_ties_and_says_what_else_fits():
    reading = inspect_network(LAYOUTS["columns"])
    assert reading.network.two_mode
    assert "event" in [answer.overrides["row"] for answer in reading.questions[0].answers]


@pytest.mark.parametrize("layout", LOGS)
@pytest.mark.parametrize("keywords", [{}, {"count_rows": True, "directed": True}, {"row": "event"}])
def test_a_log_remembers_its_messages(layout, keywords):
    net = read_network(LOGS[layout], **keywords)
    assert listed_events(net) == SENT
    assert (net.events.declared, net.events.noun) == ("row" in keywords, "message")


def test_noticed_events_change_the_dashboards_verdict_but_not_the_released_test():
    net = read_network(LOGS["one cell"], count_rows=True, directed=True)
    bare = Network(net.adjacency, net.names, directed=True)
    pairs = [("Ash", other) for other in SURNAMES[1:5]]
    for pair in pairs:
        assert fit(net, 2).shuffle_test(*pair).p_value == fit(bare, 2).shuffle_test(*pair).p_value
    assert any(compare(net, *pair).p_value != compare(bare, *pair).p_value for pair in pairs)


def test_counted_rows_are_events_even_with_one_recipient_each():
    data = table("a,b", lambda k, m: f"{m[0]},{m[1]}", MAIL)
    assert read_network(data, header=True).events is None
    net = read_network(data, header=True, count_rows=True, directed=True)
    assert (len(net.events), (net.events.ties() != net.adjacency).nnz) == (len(MAIL), 0)


def test_references_of_one_date_and_a_surveys_answers_are_no_messages():
    cited = [RNG.choice(40, 3, replace=False) for _ in range(40)]
    data = table(
        "citing,cited,date", lambda k, c: "\n".join(f"{k},{j},{when(k)}" for j in c), cited
    )
    assert read_network(data).events is None
    assert read_network(b'Name,Asks\nAnn,"Bo, Cy"\nBo,Cy\nCy,Ann\nDi,"Ann, Cy"\n').events is None


@pytest.mark.parametrize("headings", [b"From,To,Cc", b"From: (Name),To: (Name),CC: (Name)"])
def test_copies_are_asked_about(headings):
    reading = inspect_network(COPIED.replace(b"From,To,Cc", headings), row="auto")
    assert (listed_events(reading.network), reading.questions[0].keyword) == (SENT, "row")
    assert reading.network.adjacency.sum() == sum(len(to) for _, to in SENT)
    assert read_network(COPIED).n_edges == len({frozenset(message[:2]) for message in MAIL})


def test_events_follow_a_period_a_layer_a_merge_and_a_table_of_vertices():
    data = LAYOUTS["web of science"].replace(b"Ash, AB", b"ASH, AB", 1)
    roster = "\n".join(["id\tlab", *(f"{name}, AB\tL{len(name)}" for name in SURNAMES[:-1])])
    chosen = {"period": (2001, 2035), "layer_column": "SO", "layer": ["J0", "J1"]}
    net = read_network(data, roster.encode(), merge_similar=True, keep_vertices="listed", **chosen)
    kept = [set(p) - {"Yew"} for k, p in enumerate(PAPERS) if 1 <= k <= 35 and k % 3 < 2]
    assert listed_events(net) == [("", paper) for paper in kept if paper]
    assert (net.events.ties() != net.adjacency).nnz == 0
    assert net.labels[net.index("Oak, AB")] == "L3"


def test_messages_follow_a_period():
    net = read_network(LOGS["same time"], count_rows=True, period=("2024-02", "2024-02"))
    assert listed_events(net) == SENT[28:56]


def test_an_event_of_5000_is_refused_with_a_way_out(edges_of):
    crowd = [f"Guest{k}" for k in range(5000)]
    data = table("Authors,Title", lambda k, p: f"{'; '.join(p)},Work {k}", [*PAPERS, crowd])
    reading = inspect_network(data, row="event")
    assert "One paper has 5,000 members" in reading.error
    net = read_network(data, row="event", **reading.questions[-1].answers[0].overrides)
    assert (edges_of(net), net.n_vertices) == (edges_of(Network.from_events(PAPERS)), 12)


@pytest.mark.parametrize(
    ("data", "keywords", "says"),
    [
        (LONG, {"row": "paper"}, 'One row is "tie"'),
        (LONG, {"row": "event", "two_mode": True}, "one kind of vertex"),
        (LONG, {"row": "event", "directed": True}, "no direction"),
        (LONG, {"member_columns": ["author"]}, "No paper has two members"),
        (LONG, {"member_columns": []}, "No column names"),
        (LONG, {"row": "event", "largest_event": 1}, "from 2 up"),
        (LONG + b"\n,Ash", {"row": "event"}, "which paper it belongs to"),
        (b"graph [ node [ id 1 ] ]", {"row": "event"}, "has no rows"),
    ],
)
def test_refusals(data, keywords, says):
    with pytest.raises(NetworkError, match=says):
        read_network(data, **keywords)
