"""From text to weights, with decimal points or commas."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..errors import NetworkError
from ..phrases import quoted
from ._job import Job

_NUMBER_LIKE = re.compile(r"[-+−]?(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?|(?i:true|false)")
_PLAIN = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_EITHER_WAY = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_YES_OR_NO = {"true": "1", "false": "0"}


def is_number(text: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(text))


def mostly_numbers(texts: list[str]) -> bool:
    """Whether at least half of the filled cells are numbers."""
    filled = [text for text in texts if text]
    return 2 * sum(map(is_number, filled)) >= len(filled) > 0


def parse_weights(
    texts: pa.Array, place_of: Callable[[int], str], job: Job, way_out: str
) -> NDArray[np.float64]:
    """The texts as finite numbers that are not negative; `place_of` locates one for a message."""
    weights = _parse(texts, place_of, job)
    if not (is_good := np.isfinite(weights) & (weights >= 0)).all():
        first = int(np.argmin(is_good))
        text = texts[first].as_py()
        if not text:
            problem = "has no weight. Fill it in"
        elif weights[first] < 0:
            problem = f"has the negative weight {quoted(text)}. Remove it"
        else:
            problem = f"has the weight {quoted(text)}, which is not a usable number. Correct it"
        raise NetworkError(f"{place_of(first)} {problem}, {way_out}.")
    return weights


def _parse(texts: pa.Array, place_of: Callable[[int], str], job: Job) -> NDArray[np.float64]:
    """NaN where a text is no number."""
    if job.options.decimal != ",":
        try:
            return texts.cast(pa.float64()).to_numpy()
        except pa.ArrowInvalid:
            pass
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        plain = [unicodedata.normalize("NFKC", text) for text in texts.to_pylist()]
        texts = pa.array([text.replace("−", "-") for text in plain], pa.string())
    for word, digit in _YES_OR_NO.items():
        texts = pc.if_else(pc.equal(pc.ascii_lower(texts), word), digit, texts)
    job.found["decimal"] = decimal = job.options.decimal or _decimal_mark(texts, place_of)
    thousands = "[, ']" if decimal == "." else "[. ']"
    grouped = rf"^[-+]?[1-9]\d{{0,2}}({thousands}\d{{3}})+([{decimal}]\d*)?$"
    ungrouped = pc.replace_substring_regex(texts, thousands, "")
    texts = pc.if_else(pc.match_substring_regex(texts, grouped), ungrouped, texts)
    if decimal == ",":
        texts = pc.replace_substring(pc.replace_substring(texts, ".", "?"), ",", ".")
    texts = pc.if_else(pc.match_substring_regex(texts, _PLAIN), texts, "nan")
    return texts.cast(pa.float64()).to_numpy()


def _decimal_mark(texts: pa.Array, place_of: Callable[[int], str]) -> str:
    def matching(pattern: str) -> NDArray[np.bool_]:
        return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)

    either_way = matching(_EITHER_WAY)
    for_comma = (matching(r"^[^,]*,\d+([eE][-+]?\d+)?$") & ~either_way).sum()
    for_point = (matching(r"^[^.]*\.\d+([eE][-+]?\d+)?$|\d,\d{3},\d") & ~either_way).sum()
    unclear = either_way & matching(",")
    if unclear.any() and not for_comma and not for_point:
        first = int(np.argmax(unclear))
        text = texts[first].as_py()
        raise NetworkError(
            f"{place_of(first)} has the weight {quoted(text)}, which could mean "
            f"{text.replace(',', '')} or {text.replace(',', '.')}. Choose the decimal mark."
        )
    return "," if for_comma > for_point else "."
