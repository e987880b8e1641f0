"""False alarms and power of `compare`, which chooses its own settings."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from grdpg_core import starting_settings
from grdpg_core.comparison import fit_with
from grdpg_core.pairs.shuffling.tables import shuffler_for
from grdpg_core.study import Study, batches_of, generator

from .worlds import World

SEED, ALPHA, SHUFFLES = 2025, 0.05, 399
PAIRS = {True: 6, False: 3}


def _shares(name: str, world: World, replicates: range) -> list[dict[str, object]]:
    rows = []
    for replicate in replicates:
        drawn = world(rng := generator(SEED, replicate))
        settings = starting_settings(drawn.network)
        row: dict[str, object] = {"name": name, "d": settings.d, "bunching": settings.bunching}
        row["pooled"] = settings.pooled
        for test in "TG":
            asked = replace(settings, test=test)
            model = fit_with(drawn.network, asked)
            hypothesis = model.hypothesis(**asked.test_arguments)
            shuffler = shuffler_for(model, hypothesis, SHUFFLES, replicate)
            for alike, count in PAIRS.items():
                pairs = rng.permutation(drawn.pairs(test, alike))[:count]
                is_known = drawn.has_nulls or not alike
                share = (shuffler.outcomes(pairs)[:, 1] < ALPHA).mean() if is_known else np.nan
                row[f"{test} {alike}"] = 100 * share
        rows.append(row)
    return rows


def verdicts(worlds: Mapping[str, World], networks: int) -> Iterator[str]:
    """A cell is false alarms ± their standard error (power), in percent."""
    yield "| data | median d | pooled | median bunching | T | G |\n|---" + "|--:" * 5 + "|"
    for name, world in worlds.items():
        batches = batches_of(partial(_shares, name, world), networks, 0.05)
        found = pd.DataFrame(Study(batches, lambda parts: np.concatenate(parts).tolist()).run())
        cells = [
            f"{found[f'{t} True'].mean():.1f} ± {found[f'{t} True'].sem():.1f} "
            f"({found[f'{t} False'].mean():.0f})".replace("nan ± nan ", "")
            for t in "TG"
        ]
        chosen = f"{found.d.median():g} | {found.pooled.mean():.0%} | {found.bunching.median():.1f}"
        yield f"| {name} | {chosen} | {' | '.join(cells)} |"
