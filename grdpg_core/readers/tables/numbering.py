"""A number for each distinct text, quickly even where there are very many.

A hash table of many names outgrows the processor's cache, and then waits for memory at every cell.
Sorting the cells' hashes reads memory in order instead.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Codes = NDArray[np.int32]

_FEW_CELLS, _FEW_TEXTS = 500_000, 50_000
_SAMPLE = 20_000
# Small enough for the cache.
_AT_ONCE = 2**16
_WORD, _MOST_HASHED_BYTES = 8, 128
# Odd, so that multiplying by it loses nothing, and with well-mixed bits: 2**64 / the golden ratio.
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def number_texts(cells: pa.Array) -> tuple[Codes, pa.Array]:
    """Each cell's position among the distinct texts, and those texts."""
    is_long = len(cells) > _FEW_CELLS and pa.types.is_string(cells.type)
    if is_long and _distinct_estimate(cells) > _FEW_TEXTS:
        return number_by_sorting(cells)
    return _number_by_table(cells)


def _distinct_estimate(cells: pa.Array) -> float:
    """Chao's estimate, from how many texts a sample has once and how many twice."""
    sample = cells.take(np.random.default_rng(0).integers(len(cells), size=_SAMPLE))
    counts = sample.value_counts().field("counts").to_numpy()
    return float(len(counts) + (counts == 1).sum() ** 2 / (2 * (counts == 2).sum() + 2))


def _number_by_table(cells: pa.Array) -> tuple[Codes, pa.Array]:
    encoded = cells.dictionary_encode()
    return encoded.indices.to_numpy(), encoded.dictionary


def number_by_sorting(cells: pa.Array) -> tuple[Codes, pa.Array]:
    """Group the cells by their hashes, and then check every cell against its group's first."""
    hashes = np.empty(len(cells), dtype=np.uint64)
    for block in _blocks(len(cells)):
        hashes[block] = _hashes(cells[block])
    # Within a group, hashes can differ only in their low bits.
    tails = hashes.astype(np.uint32)
    codes, firsts = _groups(hashes)
    del hashes
    texts, group_tails = cells.take(firsts), tails[firsts]
    differs = np.empty(len(cells), dtype=bool)
    are_short = pc.max(pc.binary_length(cells)).as_py() < _WORD
    for block in _blocks(len(cells)):
        if are_short:
            differs[block] = group_tails.take(codes[block]) != tails[block]
        else:
            differs[block] = pc.not_equal(texts.take(codes[block]), cells[block])
    if differs.any():
        more_codes, more_texts = _number_by_table(cells.filter(differs))
        codes[differs] = more_codes + len(texts)
        texts = pa.concat_arrays([texts, more_texts])
    return codes, texts


def _blocks(n: int) -> list[slice]:
    return [slice(start, min(start + _AT_ONCE, n)) for start in range(0, n, _AT_ONCE)]


def _groups(keys: NDArray[np.uint64]) -> tuple[Codes, NDArray[np.int64]]:
    """A number for each group of keys with equal high bits, and its first place. Spoils `keys`."""
    n = len(keys)
    # A key has a position in its low bits, since sorting numbers is far quicker than ranking them.
    low_bits = np.uint64(2 ** n.bit_length() - 1)
    for block in _blocks(n):
        keys[block] = keys[block] & ~low_bits | np.arange(block.start, block.stop, dtype="u8")
    keys.sort()
    is_first = np.ones(n, dtype=bool)
    for block in _blocks(n):
        run = keys[block.start : block.stop + 1]
        is_first[block.start + 1 : block.stop + 1] = (run[1:] ^ run[:-1]) > low_bits
    keys &= low_bits
    places, starts = keys.view(np.int64), np.flatnonzero(is_first)
    # Numbered as they first appear, so that later steps read their tables nearly in order too.
    firsts = places[starts]
    order = np.argsort(firsts)
    numbers = np.empty(len(starts), dtype=np.int32)
    numbers[order] = np.arange(len(starts))
    codes = np.empty(n, dtype=np.int32)
    for block in _blocks(n):
        # The block may start and end in the middle of a group.
        first, last = np.searchsorted(starts, [block.start + 1, block.stop])
        sizes = np.diff(starts[first:last], prepend=block.start, append=block.stop)
        codes[places[block]] = np.repeat(numbers[first - 1 : last], sizes)
    return codes, firsts[order]


def _hashes(cells: pa.Array) -> NDArray[np.uint64]:
    """Equal for equal texts, seldom otherwise, and never for two that are shorter than a word."""
    _, offsets, data = cells.buffers()
    bounds = np.frombuffer(offsets, np.int32, len(cells) + 1, 4 * cells.offset).astype(np.int64)
    padded = data[bounds[0] : bounds[-1]].to_pybytes() + bytes(_WORD)
    # The word that starts at each byte.
    words: NDArray[np.uint64] = np.ndarray(len(padded) - _WORD + 1, "<u8", padded, strides=(1,))
    starts, lengths = bounds[:-1] - bounds[0], np.diff(bounds)
    hashes = lengths.astype(np.uint64)
    for done in range(0, int(np.clip(lengths.max(), 1, _MOST_HASHED_BYTES)), _WORD):
        longer = np.flatnonzero(lengths > done) if done else slice(None)
        n_beyond = np.maximum(done + _WORD - lengths[longer], 0).astype(np.uint64)
        word = words[starts[longer] + done] << (n_beyond * np.uint64(8))
        mixed = (hashes[longer] ^ word) * _MIXER
        hashes[longer] = (mixed ^ (mixed >> np.uint64(32))) * _MIXER
    return hashes
