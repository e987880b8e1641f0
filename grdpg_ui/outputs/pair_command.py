"""`grdpg test`: one pair's verdict, as text or as JSON."""

import json
import math
from argparse import Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import grdpg_core as core
from grdpg_core import Network, Settings
from grdpg_core.datasets import DATASETS
from grdpg_core.options import check_alpha, shuffle_obstacle
from grdpg_core.shuffling.shuffler import shuffles_for
from grdpg_core.statistics import TESTS

from ..language.sentences import method_of, size_of
from ..language.verdict import Verdict


def test_pair(arguments: Namespace) -> str:
    check_alpha(arguments.alpha)
    network, pair = _network(arguments), (arguments.first, arguments.second)
    settings = _settings(arguments, network)
    model = core.fit(network, **settings.fit_arguments)
    curve, shuffled = model.test(*pair, **settings.test_arguments), None
    if arguments.shuffles is not None or not shuffle_obstacle(TESTS[settings.test].question):
        shuffles = (
            shuffles_for(arguments.alpha) if arguments.shuffles is None else arguments.shuffles
        )
        shuffled = model.shuffle_test(
            *pair, settings.test, shuffles, arguments.seed, settings.direction
        )
    verdict = Verdict(curve, shuffled, arguments.alpha, settings.direction)
    return (_as_json if arguments.json else _as_text)(verdict, settings, network)


def _network(arguments: Namespace) -> Network:
    if arguments.file in DATASETS and not Path(arguments.file).is_file():
        whole = core.load_dataset(arguments.file, bool(arguments.directed))
    else:
        whole = core.read_network(arguments.file, directed=arguments.directed)
    network = core.prepare(whole, largest_component=not arguments.all_components)
    for name in (arguments.first, arguments.second):
        if name in whole and name not in network:
            raise core.NetworkError(
                f'"{name}" is outside the largest component. Add --all-components to keep it.'
            )
    return network


def _settings(arguments: Namespace, network: Network) -> Settings:
    given = {n: v for n in asdict(Settings()) if (v := getattr(arguments, n)) is not None}
    if "signature" in given:
        given = {"d": sum(given["signature"]), **given, "signature": tuple(given["signature"])}
    settings = network.recommended or Settings(given.get("d") or core.suggest_dimension(network))
    # A recommended signature goes with its d, and a recommended alternative with its test.
    stale = {"signature": "d" in given, "alternative": "test" in given}
    cleared: dict[str, Any] = {name: None for name in stale if stale[name]}
    return replace(settings, **cleared | given)


def _as_json(verdict: Verdict, settings: Settings, network: Network) -> str:
    """`verdict`, `p_value` and `warnings` are the curve's, as scripts expect."""
    curve, shuffled = verdict.curve, verdict.shuffled
    testable = not math.isnan(curve.p_value)
    record = {
        "first": curve.first,
        "second": curve.second,
        "verdict": replace(verdict, shuffled=None).sentence,
        "statistic": curve.statistic if testable else None,
        "df": curve.df,
        "p_value": curve.p_value if testable else None,
        "shuffled_verdict": shuffled and verdict.sentence,
        "shuffled_p_value": shuffled and shuffled.p_value,
        "least_p_value": shuffled and shuffled.least_p_value,
        "shuffles": shuffled and shuffled.shuffles,
        "seed": shuffled and shuffled.seed,
        "alpha": verdict.alpha,
        **asdict(settings),
        "warnings": [caution.message for caution in curve.cautions],
        "notes": network.notes,
    }
    return json.dumps(record, indent=2)


def _as_text(verdict: Verdict, settings: Settings, network: Network) -> str:
    """The curve's lines keep their places, for scripts that read them."""
    curve = verdict.curve
    df = "" if curve.df is None else f", df {curve.df}"
    lines = [
        replace(verdict, shuffled=None).sentence,
        f"Statistic {curve.statistic:.4g}{df}; {method_of(settings)}; {size_of(network)}.",
        *(f"Warning: {caution.message}" for caution in curve.cautions),
        *(f"Note: {note}" for note in network.notes),
    ]
    if verdict.shuffled:
        remarks = verdict.sentence, verdict.reach, verdict.disagreement
        lines.append(
            f"By {verdict.shuffled.shuffles:,} shuffles: {' '.join(filter(None, remarks))}"
        )
    return "\n".join(lines)
