"""False alarms, power and coverage of `compare`, which chooses its own settings."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from grdpg_core import Roles, roles, starting_settings
from grdpg_core.model import fit_with
from grdpg_core.pairs.shuffling.tables import shuffler_for
from grdpg_core.roles.distance import DIFFERENT, SIMILAR, outcome_of
from grdpg_core.study import Study, batches_of, generator

from .worlds import World

SEED, ALPHA, SHUFFLES = 2025, 0.05, 399
PAIRS = {True: 6, False: 3}


def _shares(world: World, replicates: range) -> list[dict[str, float]]:
    """The outcomes are G's where it has a meaning, since it comes last."""
    rows = []
    for replicate in replicates:
        drawn = world(rng := generator(SEED, replicate))
        network, settings = drawn.network, starting_settings(drawn.network)
        model = fit_with(network, settings)
        everyone, row = Roles(model, settings.direction), {"d": float(settings.d)}
        for test in "T" if network.signed and not network.correlations else "TG":
            hypothesis = model.hypothesis(**replace(settings, test=test).test_arguments)
            shuffler = shuffler_for(model, hypothesis, SHUFFLES, replicate)
            for alike, count in PAIRS.items():
                pairs = rng.permutation(drawn.pairs(test, alike))[:count]
                if alike and not drawn.has_nulls:
                    continue
                is_found = shuffler.outcomes(pairs)[:, 1] < ALPHA
                sizes = [everyone.distance(*(network.names[k] for k in pair)) for pair in pairs]
                outcomes = np.array(list(map(outcome_of, sizes, is_found)))
                truth = 0 if alike else drawn.between_groups
                held = [size.low <= truth <= size.high for size in sizes if size.low + truth >= 0]
                row[f"{test} {alike}"] = 100 * is_found.mean()
                row[f"held {alike}"] = 100 * float(np.mean(held)) if held else np.nan
                for outcome in (DIFFERENT, SIMILAR):
                    row[f"{outcome} {alike}"] = 100 * (outcomes == outcome).mean()
        rows.append(row)
    return rows


def verdicts(worlds: Mapping[str, World], networks: int) -> Iterator[str]:
    """A cell is the percentage of twins, and in brackets that of pairs from different groups."""
    yield "| data | median d | T: p < α | G: p < α | different | similar | interval holds |"
    yield "|---" + "|--:" * 6 + "|"
    for name, world in worlds.items():
        batches = batches_of(partial(_shares, world), networks, 0.05)
        found = pd.DataFrame(Study(batches, lambda parts: np.concatenate(parts).tolist()).run())
        cells = [_cell(found, column) for column in ("T", "G", DIFFERENT, SIMILAR, "held")]
        yield f"| {name} | {found.d.median():g} | {' | '.join(cells)} |"


def _cell(found: pd.DataFrame, column: str) -> str:
    twins, others = found.reindex(columns=[f"{column} True", f"{column} False"]).T.to_numpy()
    parts = []
    if len(twins := twins[~np.isnan(twins)]):
        error = twins.std(ddof=1) / np.sqrt(len(twins))
        parts.append(
            f"{twins.mean():.1f} ± {error:.1f}" if column in "TG" else f"{twins.mean():.0f}"
        )
    if not np.isnan(others).all():
        parts.append(f"({np.nanmean(others):.0f})")
    return " ".join(parts)


def invented_patterns(worlds: Mapping[str, World], networks: int) -> Iterator[str]:
    yield "| data | a pattern is found, % |\n|---|--:|"
    for name, world in worlds.items():
        found = [roles(world(generator(SEED, k)).network).has_pattern for k in range(networks)]
        yield f"| {name} | {100 * np.mean(found):.0f} |"
