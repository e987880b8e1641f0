"""Several names in one cell, as forms save them: "Ann, Bo" or "Ann|Bo"."""

import re
from collections import Counter
from collections.abc import Callable

from ..tables.columns import Columns
from ..text.numbers import is_missing

_SEPARATORS = (";", "|", ",", "/", " and ", " & ", "+", " ")
# In pieces: "Maria de la Cruz Lopez".
_LONGEST_NAME = 5
# A mark in fewer cells than this is part of a name.
_RARE = 0.02
# So is one that this many of the first ends hold too.
_IN_NAMES = 0.2
# The pieces are names if so many of them are known. Spaces cut first names from last, so ask more.
_KNOWN, _KNOWN_BY_SPACES = 0.5, 0.8


def splitter(separator: str, known: set[str]) -> Callable[[str], list[str]]:
    """A function from a cell to its names. A `known` name, in lower case, is never cut up."""
    pattern = re.escape(separator)
    if separator in ",;":
        # People mix these two, and end a list with "and".
        mixed = "" if any("," in name or ";" in name for name in known) else "|;"
        pattern = f"(?:{pattern}{mixed})(?: *and )?"

    def split(cell: str) -> list[str]:
        # Python writes a list as ['Ann', 'Bo'].
        is_list = cell.startswith("[") and cell.endswith("]") and cell.casefold() not in known
        pieces = re.split(pattern, cell[1:-1] if is_list else cell)
        names, start = [], 0
        while start < len(pieces):
            stops = range(min(len(pieces), start + _LONGEST_NAME), start, -1)
            joined = [(stop, separator.join(pieces[start:stop]).strip()) for stop in stops]
            start, name = next((j for j in joined if j[1].casefold() in known), joined[-1])
            names.append(name.strip("'\"") if is_list else name)
        parts = [re.split(" and | & ", name) for name in names]
        names = [
            part
            for name, several in zip(names, parts, strict=True)
            for part in (several if {p.casefold() for p in several} <= known else [name])
        ]
        return [
            name for name in names if name and (name.casefold() in known or not is_missing(name))
        ]

    return split


def find_separator(columns: Columns, source: int, target: int) -> tuple[str, bool] | None:
    """What stands between the names in the cells of `target`, and whether that is beyond doubt."""
    cells = columns.sample(target)
    candidates = [s for s in _SEPARATORS if sum(s in cell for cell in cells) > _RARE * len(cells)]
    # Spaces are part of most names, so they count only where each row is one person's answer.
    candidates = [s for s in candidates if s != " " or columns.is_key(source)]
    own = columns.sample(source)
    if not columns.is_key(source):
        candidates = [
            s for s in candidates if sum(s in name for name in own) < _IN_NAMES * len(own)
        ]
    if not candidates:
        return None
    known = columns.names(source)
    scores = {}
    for separator in candidates:
        split = splitter(separator, known)
        lists = [names for cell in dict.fromkeys(cells) if len(names := split(cell)) > 1]
        if not lists:
            continue
        pieces = Counter(name.casefold() for names in lists for name in names)
        alone = {cell.casefold() for cell in cells}
        share = sum(n for name, n in pieces.items() if name in known) / pieces.total()
        recurring = sum(n for name, n in pieces.items() if n > 1 or name in alone or name in known)
        # "Lee, Ann" and "Lyon, France" always have two parts, which never stand alone.
        is_list = separator in ";|" or (
            separator == ","
            and not any(
                re.fullmatch(r"[\d.,]+|\(.*\)", cell)
                for cell in cells
                if "," in cell and " " not in cell
            )
            and (len(set(map(len, lists))) > 1 or not alone.isdisjoint(pieces))
        )
        if share >= (_KNOWN_BY_SPACES if separator == " " else _KNOWN):
            scores[separator] = True, share
        elif is_list and 2 * recurring >= pieces.total():
            scores[separator] = False, recurring / pieces.total()
    if not scores:
        return None
    best = max(scores, key=scores.__getitem__)
    return best, scores[best][0]
