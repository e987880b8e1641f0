"""Random networks, written as rows in the many shapes that people and their tools give them.

A writer takes a `Sample` and returns its rows. What a reader must find is `Sample.edges`.
"""

import datetime
import itertools
from dataclasses import dataclass

import numpy as np

FIRST = [
    "Ada",
    "Bruno",
    "Chloé",
    "Dev",
    "Edda",
    "Femi",
    "Gus",
    "Hana",
    "Ivo",
    "Jörg",
    "Kai",
    "Lena",
    "Mateo",
    "Noor",
    "Omar",
    "Pia",
]
LAST = ["Abara", "Berg", "Costa", "Dahl", "Ekström", "Faure", "Gupta", "Holm"]
CLUBS = [
    "Choir",
    "Chess",
    "Rowing",
    "Drama",
    "Robotics",
    "Debate",
    "Judo",
    "Pottery",
    "Film",
    "Cycling",
    "Baking",
    "Yoga",
]
NAMINGS = {
    "full names": lambda n, rng: [
        " ".join(pair) for pair in rng.permutation(list(itertools.product(FIRST, LAST)))[:n]
    ],
    "codes": lambda n, rng: [f"P{i:03}" for i in range(1, n + 1)],
    "from 1": lambda n, rng: [str(i) for i in range(1, n + 1)],
    "numbers": lambda n, rng: [str(i) for i in rng.permutation(800)[:n] + 1100],
}


@dataclass
class Sample:
    """`matrix[i, j]` weighs the tie from `rows[i]` to `columns[j]`."""

    rows: list
    columns: list
    matrix: np.ndarray
    directed: bool
    rng: np.random.Generator

    @property
    def ties(self):
        is_once = self.rows is self.columns and not self.directed
        ends = np.argwhere(np.triu(self.matrix) if is_once else self.matrix)
        return [(self.rows[i], self.columns[j], self.matrix[i, j]) for i, j in ends]

    @property
    def edges(self):
        order = tuple if self.directed else sorted
        return {tuple(order((a, b))): float(weight) for a, b, weight in self.ties}

    def named_by(self, row):
        return self.rng.permutation(np.array(self.columns)[self.matrix[row] != 0]).tolist()

    def pick(self, *options):
        return options[self.rng.integers(len(options))]

    def moment(self, step):
        return datetime.datetime(2024, 3, 1, 9) + datetime.timedelta(hours=7 * step)


def one_mode(seed, naming, directed=False, weighted=False):
    rng = np.random.default_rng(seed)
    n = int(rng.choice([9, 16, 45]))
    matrix = np.zeros((n, n), dtype=int)
    for i in range(n):
        # A ring leaves nobody out, and is not returned in a directed network.
        named = [(i + 1) % n, *rng.choice(n, rng.integers(4))]
        matrix[i, named] = rng.integers(1, 7, len(named)) if weighted else 1
    np.fill_diagonal(matrix, 0)
    names = NAMINGS[naming](n, rng)
    return Sample(names, names, matrix if directed else np.maximum(matrix, matrix.T), directed, rng)


def two_mode(seed, naming, weighted=False):
    rng = np.random.default_rng(seed)
    n, m = int(rng.choice([8, 12, 60])), int(rng.choice([4, 8, 12]))
    matrix = (rng.random((n, m)) < 0.3).astype(int)
    matrix[np.arange(n), rng.integers(m, size=n)] = matrix[rng.integers(n, size=m), range(m)] = 1
    if weighted:
        matrix *= rng.integers(1, 9, matrix.shape)
    return Sample(NAMINGS[naming](n, rng), CLUBS[:m], matrix, False, rng)


def _answers(s, blank=""):
    lists = [s.named_by(i) for i in range(len(s.rows))]
    most = max(map(len, lists))
    return most, [[*named, *[blank] * (most - len(named))] for named in lists]


def name_generator(s):
    most, answers = _answers(s, s.pick("", "NA", "-", "n/a"))
    who, whom = s.pick(("Respondent", "Colleague {}"), ("ego", "alter{}"), ("id", "friend_{}"))
    head = [who, *(whom.format(k + 1) for k in range(most))]
    return [head, *([name, *named] for name, named in zip(s.rows, answers, strict=True))]


def survey_with_traits(s):
    most, answers = _answers(s)
    head = [
        "Timestamp",
        "Your name",
        "Department",
        "Age",
        *(f"Choice {k + 1}" for k in range(most)),
    ]
    return [
        [*head, "Comments"],
        *(
            [
                f"{s.moment(i):%m/%d/%Y %H:%M:%S}",
                name,
                s.pick("Sales", "IT"),
                s.pick(23, 41, 35),
                *named,
                s.pick("", "ok, thanks"),
            ]
            for i, (name, named) in enumerate(zip(s.rows, answers, strict=True))
        ),
    ]


def survey_with_ratings(s):
    most, answers = _answers(s)
    head = ["pupil", *(f"{word}{k + 1}" for k in range(most) for word in ("friend", "closeness"))]
    rated = [[c for name in named for c in (name, name and s.pick(1, 2, 3))] for named in answers]
    return [head, *([name, *cells] for name, cells in zip(s.rows, rated, strict=True))]


def google_checkboxes(s):
    between = s.pick(", ", ";", "; ", "|")
    return [
        ["Timestamp", "Email Address", "What is your name?", "Who do you go to for advice?"],
        *(
            [
                f"{s.moment(i):%Y/%m/%d %I:%M:%S %p} GMT+1",
                f"u{i}@example.org",
                name,
                between.join(s.named_by(i)),
            ]
            for i, name in enumerate(s.rows)
        ),
    ]


def google_grid(s):
    yes, no = s.pick(("Yes", "No"), ("Yes", ""), ("Often", "Never"), ("1", "0"))
    return [
        ["Timestamp", "Your name", *(f"Do you work with [{name}]" for name in s.columns)],
        *(
            [str(s.moment(i)), name, *np.where(s.matrix[i], yes, no)]
            for i, name in enumerate(s.rows)
        ),
    ]


def _qualtrics(s, codes, questions, answers):
    own = ["StartDate", "EndDate", "Status", "Progress", "Duration (in seconds)", "ResponseId"]
    said = [
        "Start Date",
        "End Date",
        "Response Type",
        "Progress",
        "Duration (in seconds)",
        "Response ID",
    ]
    ids = [f'{{"ImportId":"QID{k}"}}' for k in range(len(own) + 1 + len(codes))]
    return [
        [*own, "Q1", *codes],
        [*said, "Select your name", *questions],
        *([ids] if s.pick(True, False) else []),
        *(
            [
                str(s.moment(i)),
                str(s.moment(i + 1)),
                "IP Address",
                100,
                60 + i,
                f"R_{i}x",
                name,
                *cells,
            ]
            for i, (name, cells) in enumerate(zip(s.rows, answers, strict=True))
        ),
    ]


def qualtrics_text_entries(s):
    most, answers = _answers(s)
    questions = [f"Name your closest colleagues - Person {k + 1}" for k in range(most)]
    return _qualtrics(s, [f"Q2_{k + 1}" for k in range(most)], questions, answers)


def qualtrics_roster(s):
    answers = [np.where(row, s.columns, "").tolist() for row in s.matrix]
    questions = [f"Who helps you? - {name}" for name in s.columns]
    return _qualtrics(s, [f"Q2_{k + 1}" for k in range(len(s.columns))], questions, answers)


def surveymonkey(s):
    own = ["Respondent ID", "Collector ID", "Start Date", "End Date", "IP Address"]
    return [
        [*own, "Your name", "Who helps you?", *[""] * (len(s.columns) - 1)],
        [*[""] * len(own), "Response", *s.columns],
        *(
            [
                10**11 + i,
                4,
                s.moment(i),
                s.moment(i),
                "",
                name,
                *np.where(s.matrix[i], s.columns, ""),
            ]
            for i, name in enumerate(s.rows)
        ),
    ]


def adjacency_list(s):
    return [[name, *s.named_by(i)] for i, name in enumerate(s.rows)]


def neighbours_in_a_cell(s):
    between = s.pick(" ", ";", "|")
    return [
        ["node", "neighbours"],
        *([n, between.join(s.named_by(i))] for i, n in enumerate(s.rows)),
    ]


def sif(s):
    lists = itertools.groupby(s.ties, lambda tie: tie[0])
    relation = s.pick("pp", "binds")
    return [[name, relation, *(b for _, b, _ in ties)] for name, ties in lists]


def ordinary_headings(s):
    head = s.pick(("Employee", "Works with"), ("Pupil", "Sits next to"), ("Who?", "With whom?"))
    return [head, *((a, b) for a, b, _ in s.ties)]


def every_pair(s):
    head, marks = s.pick((("i", "j", "y"), "01"), (("actor", "partner", "advice"), ("no", "yes")))
    pairs = (itertools.permutations if s.directed else itertools.combinations)(
        range(len(s.rows)), 2
    )
    return [head, *((s.rows[i], s.rows[j], marks[s.matrix[i, j]]) for i, j in pairs)]


def melted(s):
    cells = itertools.product(range(len(s.columns)), range(len(s.rows)))
    diagonal = s.pick("NA", 0) if s.rows is s.columns else None
    return [
        ["", "Var1", "Var2", s.pick("value", "Freq")],
        *(
            [
                k,
                s.rows[i],
                s.columns[j],
                diagonal if i == j and diagonal is not None else s.matrix[i, j],
            ]
            for k, (j, i) in enumerate(cells, 1)
        ),
    ]


def _events(s):
    events = [(a, b) for a, b, weight in s.ties for _ in range(weight)]
    return [events[k] for k in s.rng.permutation(len(events))]


def sociopatterns(s):
    start = s.pick(31220, 1385982020)
    form = {name: s.pick("1A", "1B", "2A") for name in s.rows}
    has_forms = s.pick(True, False)
    return [
        [start + 20 * (k // 2), a, b, *([form[a], form[b]] if has_forms else [])]
        for k, (a, b) in enumerate(_events(s))
    ]


def call_log(s):
    return [
        ["call_id", "date", "caller", "callee", "seconds"],
        *(
            [f"c{k}", s.moment(k).isoformat(), a, b, 30 + k * 7 % 90]
            for k, (a, b) in enumerate(_events(s))
        ),
    ]


def dated_log(s):
    return [[f"{s.moment(k):%d.%m.%Y}", a, b] for k, (a, b) in enumerate(_events(s))]


def log_with_time_between(s):
    return [
        ["who", "when", "met"],
        *([a, str(s.moment(k)), b] for k, (a, b) in enumerate(_events(s))),
    ]


def table(s):
    corner, zero = s.pick("", "Name", "site"), s.pick(0, "")
    rows = [[cell or zero for cell in row] for row in s.matrix]
    return [[corner, *s.columns], *([name, *row] for name, row in zip(s.rows, rows, strict=True))]


def ticked_table(s):
    marks = s.pick(("x", ""), ("Yes", "No"), ("TRUE", "FALSE"))
    return [
        ["Member", *s.columns],
        *([n, *np.where(s.matrix[i], *marks)] for i, n in enumerate(s.rows)),
    ]


def table_with_traits_and_totals(s):
    return [
        ["Plot", "Habitat", *s.columns, "Total"],
        *([n, s.pick("wet", "dry"), *s.matrix[i], s.matrix[i].sum()] for i, n in enumerate(s.rows)),
        ["Total", "", *s.matrix.sum(axis=0), s.matrix.sum()],
    ]


def memberships(s):
    head = s.pick(("student", "club"), ("Source", "Target"), ("Woman", "Social event"))
    return [head, *((a, b) for a, b, _ in s.ties)]


def purchases(s):
    return [
        ["order date", "customer", "product", "weight"],
        *([f"{s.moment(k):%Y-%m-%d}", *tie] for k, tie in enumerate(s.ties)),
    ]


def clubs_in_columns(s):
    most, answers = _answers(s)
    head = ["Student", *(f"Club {k + 1}" for k in range(most))]
    return [head, *([name, *named] for name, named in zip(s.rows, answers, strict=True))]


def clubs_in_a_cell(s):
    between = s.pick(", ", ";")
    return [
        ["Timestamp", "Name", "Which clubs do you attend?"],
        *([str(s.moment(i)), name, between.join(s.named_by(i))] for i, name in enumerate(s.rows)),
    ]
