"""Many random permutations at once, of a pair's links among its neighbours.

A neighbour's type is the code of its two weights (a_k, b_k). There are few distinct ones.
"""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints


def random_bytes(rng: np.random.Generator, count: int) -> np.ndarray:
    return rng.bit_generator.random_raw(count // 8 + 1).view(np.uint8)[:count]


def permuted(types: Ints, count: int, rng: np.random.Generator) -> Ints:
    """`count` permutations. Sorting random keys that carry the types is quicker than shuffling."""
    bits = int(types.max()).bit_length()
    kind = np.dtype(np.uint32 if bits <= 6 else np.uint64)
    keys = random_bytes(rng, count * len(types) * kind.itemsize).view(kind).reshape(count, -1)
    keys <<= bits
    keys |= types.astype(kind)
    keys.sort(axis=1)
    keys &= (1 << bits) - 1
    return keys.astype(np.intp)


def sparse_sums(
    tables: Iterable[tuple[Floats, Floats]],
    types: Ints,
    usual: int,
    count: int,
    rng: np.random.Generator,
) -> Floats:
    """Σ_k values[k's type] · rows[k] for each of `tables`, under `count` permutations.

    Against a hub nearly every neighbour has the `usual` type, so only the others are placed.
    """
    others, size = types[types != usual], len(types)
    places = _first_places(len(others), size, count, rng)
    where = places.T.ravel(), len(others) * np.arange(count + 1, dtype=np.int32)
    unusual, sums = sparse.csr_array((np.empty(places.size), *where), (count, size)), []
    for values, rows in tables:
        unusual.data.reshape(count, -1)[:] = values[others] - values[usual]
        sums.append(unusual @ rows + values[usual] * rows.sum(axis=0))
    return np.hstack(sums)


def _first_places(steps: int, size: int, count: int, rng: np.random.Generator) -> np.ndarray:
    """(steps, count): the first steps of `count` Fisher-Yates shuffles of range(size)."""
    decks = np.empty((size, count), dtype=np.int16)
    decks[:] = np.arange(size, dtype=np.int16)[:, None]
    cards, places = decks.ravel(), np.empty((steps, count), dtype=np.int32)
    columns = np.arange(count)
    for step in range(steps):
        taken = rng.integers(step, size, count) * count + columns
        places[step] = cards.take(taken)
        cards.put(taken, decks[step].copy())
    return places
