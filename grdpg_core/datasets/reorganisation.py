"""A simulated office, before and after five of its people change department."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np

from ..network import Network

DEPARTMENTS = ("Design", "Finance", "Sales", "Support")
SIZE = 80
# By their numbers, with the department that each one joins.
MOVERS = {7: "Sales", 18: "Support", 33: "Design", 52: "Finance", 71: "Sales"}
WEEKS = 26
# The chance that two people talk in a week, and how much busier everyone is afterwards.
WITHIN, BETWEEN, BUSIER = 0.06, 0.005, 1.6


def periods() -> tuple[Network, Network]:
    """In how many weeks each two talked, in each half of a year."""
    # Addresses name this network. Python promises these very draws for ever, and NumPy does not.
    draw = random.Random(0).random
    earlier = [DEPARTMENTS[row * len(DEPARTMENTS) // SIZE] for row in range(SIZE)]
    later = [MOVERS.get(row + 1, home) for row, home in enumerate(earlier)]
    talkative = [0.6 + 0.8 * draw() for _ in range(SIZE)]
    weeks = np.zeros((2, SIZE, SIZE))
    for i, j in combinations(range(SIZE), 2):
        liking = talkative[i] * talkative[j] * (0.25 + 1.5 * draw())
        for counts, homes, pace in zip(weeks, (earlier, later), (1, BUSIER), strict=True):
            chance = pace * liking * (WITHIN if homes[i] == homes[j] else BETWEEN)
            counts[i, j] = counts[j, i] = sum(draw() < chance for _ in range(WEEKS))
    names = [f"Employee {row + 1}" for row in range(SIZE)]
    labels = {"department": earlier, "department afterwards": later}
    before, after = (Network.from_adjacency(counts, names, attributes=labels) for counts in weeks)
    return before, after


def whole_year() -> Network:
    before, after = periods()
    return replace(before, adjacency=before.adjacency + after.adjacency)
