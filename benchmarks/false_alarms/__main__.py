"""How often T and G reject a true null hypothesis at 5%: python -m benchmarks.false_alarms"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from grdpg_core import fit, leading_spectrum, load_dataset
from grdpg_core.arrays import Floats, Ints
from grdpg_core.simulation.population import Population
from grdpg_core.study import Study, batches_of, generator

SEED, NETWORKS, PAIRS, ALPHA = 2024, 200, 1500, 0.05
RULES = ("residual", "steadied", "plugin")
SIZES = (60, 150, 300, 600, 1200)
BANDS = {"under 3": (0, 3), "3 to 9": (3, 10), "10 to 29": (10, 30), "30 up": (30, np.inf)}


@dataclass(frozen=True, eq=False)
class Truth:
    name: str
    blocks: Floats
    groups: Ints
    popularity: Floats
    banded: bool = False


def truths() -> Iterator[Truth]:
    for n in SIZES:
        two, three, equal = np.arange(n) % 2, np.arange(n) % 3, np.ones(n)
        yield Truth("two blocks", 0.2 + 0.3 * np.eye(2), two, equal)
        yield Truth("three opposed blocks", 0.9 - 0.6 * np.eye(3), three, equal)
        yield Truth("sparse", (4 + 16 * np.eye(2)) / n, two, equal)
        levels = np.linspace(0.25, 1, 5)[np.arange(n) // 2 % 5]
        yield Truth("unequal popularity", 0.15 + 0.45 * np.eye(2), two, levels)
    blogs = load_dataset("polblogs")
    groups = pd.factorize(np.array(blogs.attribute()))[0]
    members = np.eye(2)[groups]
    totals = blogs.degrees @ members
    blocks = members.T @ blogs.adjacency @ members / np.outer(totals, totals)
    yield Truth("blog degrees", blocks, groups, blogs.degrees.astype(float), banded=True)


def rejections(truth: Truth, replicates: range) -> list[tuple[object, ...]]:
    weighted = np.eye(len(truth.blocks))[truth.groups] * truth.popularity[:, None]
    population = Population(weighted @ truth.blocks, weighted)
    n, d = weighted.shape
    i, j = np.triu_indices(n, 1)
    together = truth.groups[i] == truth.groups[j]
    nulls = {"T": together & (truth.popularity[i] == truth.popularity[j]), "G": together}
    expected = population.times(np.ones(n))
    smaller = np.minimum(expected[i], expected[j]).round()
    cells = {
        (test, band, kind): np.flatnonzero(pairs & (low <= smaller) & (smaller < high))
        for test, null in nulls.items()
        for band, (low, high) in (BANDS if truth.banded else {"all": (0, np.inf)}).items()
        for kind, pairs in (("false alarms", null), ("power", ~together))
    }
    rows: list[tuple[object, ...]] = []
    for replicate in replicates:
        rng = generator(SEED, n, replicate)
        network = population.draw(rng)
        spectrum = leading_spectrum(network, d)
        models = {rule: fit(network, d, variance=rule, spectrum=spectrum) for rule in RULES}
        for (test, band, kind), pairs in cells.items():
            chosen = rng.choice(pairs, PAIRS)
            for rule, model in models.items():
                hypothesis = model.hypothesis(test)
                p = hypothesis.law.p_value(model.statistics(hypothesis, i[chosen], j[chosen]))
                share = (p[~np.isnan(p)] < ALPHA).mean()
                rows.append((truth.name, n, band, test, kind, rule, 100 * share))
    return rows


def main() -> None:
    batches = [b for t in truths() for b in batches_of(partial(rejections, t), NETWORKS, 0.01)]
    rows = Study(batches, lambda parts: [row for part in parts for row in part]).run()
    keys = ["model", "n", "degree", "test", "kind", "rule"]
    shares = pd.DataFrame(rows, columns=[*keys, "share"]).groupby(keys, sort=False)["share"]
    means = shares.mean().to_dict()
    print(
        "| model | n | expected degree | " + " | ".join(f"{t} {r}" for t in "TG" for r in RULES),
        "|",
    )
    print("|---" * (3 + 2 * len(RULES)) + "|")
    for place in sorted(dict.fromkeys(key[:3] for key in means), key=lambda place: place[0]):
        cells = [
            f"{means[*place, test, 'false alarms', rule]:.1f} "
            f"({means[*place, test, 'power', rule]:.0f})"
            for test in "TG"
            for rule in RULES
        ]
        print("| " + " | ".join([*map(str, place), *cells]) + " |")
    errors = shares.sem().xs("false alarms", level="kind")
    print(f"\nLargest standard error of a false-alarm rate: {errors.max():.2f} points")


if __name__ == "__main__":
    main()
