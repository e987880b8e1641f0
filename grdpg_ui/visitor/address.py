"""A bundled network's analysis as the query of a web address. Old addresses must keep working."""

import re
import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, replace
from typing import Any

from grdpg_core import Network, NetworkError, Settings
from grdpg_core.checks import check_alpha, check_choice
from grdpg_core.datasets import DATASETS
from grdpg_core.estimate.variance import VARIANCES
from grdpg_core.pairs.options import ALTERNATIVES, DIRECTIONS
from grdpg_core.pairs.statistics import TESTS
from grdpg_core.settings import EDITIONS, POOLED
from grdpg_core.spectrum import EMBEDDINGS

from ..server import computed
from .analysis import CURVE, METHODS, SHUFFLE, Analysis, comparable_pair
from .offered import meaningful

# Format 1 has no method, and means the curve. What formats 1 and 2 leave out is as the data set
# recommends, in the first edition, and so it is for an address that names no format.
VERSIONS = ("1", "2", "3", "4")
# What format 3 leaves out is as the dashboard then started. PABM's settings have not changed.
FORMAT_3_SETTINGS = {
    "football": Settings(11, "T", edition=2),
    "polblogs": Settings(6, "G", edition=2),
    "polblogs_directed": Settings(3, "G", direction="out", edition=2, bunching=1.5),
    "polbooks": Settings(3, "G", edition=2, bunching=1.5),
    "karate": Settings(3, "G", edition=2),
    "southern_women": Settings(2, "G", edition=2),
    "synthetic_papers": Settings(4, "G", "regularized", edition=2),
    "synthetic_answers": Settings(5, "G", edition=2),
    "synthetic_office": Settings(4, "G", "regularized", edition=2),
}
MOST_BUNCHING = 1000
FIRST_NETWORK = "football"
_PARTS = {"v", "network", "method", "alpha", "label", "a", "b", *asdict(Settings())}


def to_query(analysis: Analysis) -> dict[str, str]:
    """Every setting is spelt out, so that a later change of default cannot change a link."""
    if analysis.dataset is None:
        return {}
    settings = asdict(analysis.settings)
    signature = analysis.settings.signature
    settings["signature"] = f"{signature[0]}-{signature[1]}" if signature else "auto"
    if analysis.network.capped is analysis.network:
        del settings["capped"]  # It has no weight to cap.
    query = {"v": VERSIONS[-1], "network": analysis.source, **settings}
    query |= {"method": analysis.method, "alpha": analysis.alpha}
    first, second = analysis.library_pair
    query |= {"label": analysis.attribute, "a": first, "b": second}
    return {name: str(value) for name, value in query.items() if value is not None}


def _one_of(choices: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        check_choice("value", text, choices)
        return text

    return parse


def _signature(text: str) -> tuple[int, int] | None:
    if text == "auto":
        return None
    positive, negative = re.split("[-,]", text)
    return int(positive), int(negative)


def _alpha(text: str) -> float:
    check_alpha(alpha := float(text))
    if alpha < sys.float_info.min:
        raise ValueError("A float this small has lost digits, so it is not the α that was typed.")
    return alpha


def _bunching(text: str) -> float:
    if not 1 <= (bunching := float(text)) <= MOST_BUNCHING:
        raise ValueError(text)
    return bunching


def _earlier_settings(query: Mapping[str, str], source: str, network: Network) -> Settings | None:
    """What an address of an earlier format means by the parts that it leaves out."""
    version, given = query.get("v", "2"), network.recommended
    if _PARTS.isdisjoint(query) or version not in VERSIONS[:3]:
        return None
    # A data set that came with the second edition has no addresses before format 3.
    if version != "3" and given and given.edition == 1:
        return meaningful(given, network)
    return FORMAT_3_SETTINGS.get(source)


def from_query(query: Mapping[str, str]) -> tuple[Analysis, list[str]]:
    """The nearest analysis that works, and the parts of the address that could not be used."""
    source = query.get("network", FIRST_NETWORK)
    try:
        network = computed.dataset(source)
        analysis = Analysis.of_dataset(source, _earlier_settings(query, source, network))
    except NetworkError:
        return Analysis.of_dataset(FIRST_NETWORK), [f"network={query['network']}"]

    def vertex(text: str) -> str:
        return _one_of(network.names)(DATASETS[source].spelling(text))

    parsers: dict[str, Callable[[str], Any]] = {
        "v": _one_of(VERSIONS),
        "method": _one_of(METHODS),
        "network": str,
        "d": int,
        "test": _one_of(TESTS),
        "embedding": _one_of(EMBEDDINGS),
        "variance": _one_of(VARIANCES),
        "signature": _signature,
        "direction": _one_of([*DIRECTIONS, POOLED]),
        "edition": lambda text: int(_one_of(list(map(str, EDITIONS)))(text)),
        "bunching": _bunching,
        "capped": lambda text: _one_of(("True", "False"))(text) == "True",
        "alternative": _one_of(ALTERNATIVES),
        "alpha": _alpha,
        "label": _one_of(network.attributes),
        "a": vertex,
        "b": vertex,
    }
    values, unusable = {}, []
    for name, text in query.items():
        try:
            values[name] = parsers[name](text)
        except (KeyError, ValueError):
            unusable.append(name)

    asked = {name: values[name] for name in asdict(analysis.settings) if name in values}
    settings = meaningful(replace(analysis.settings, **asked), network)
    unusable += [name for name, value in asked.items() if getattr(settings, name) != value]
    first, second = values.get("a", analysis.pair[0]), values.get("b", analysis.pair[1])
    if first == second:
        if "a" in values and "b" in values:
            unusable.append("b")
        second = next(name for name in analysis.pair if name != first)
    if "a" not in values:
        second, first = comparable_pair(network, second, first)
    elif (pair := comparable_pair(network, first, second)) != (first, second):
        second = pair[1]
        if "b" in values:
            unusable.append("b")
    is_the_papers = values.get("v") == "1" or settings.variance == "plugin"
    analysis = replace(
        analysis,
        method=values.get("method", CURVE if is_the_papers else SHUFFLE),
        settings=settings,
        pair=(first, second),
        is_pair_provisional=values.get("v") == VERSIONS[-1] and not {"a", "b"} & set(query),
        alpha=values.get("alpha", analysis.alpha),
        attribute=values.get("label", analysis.attribute),
    )
    return analysis, [f"{name}={query[name]}" for name in unusable]
