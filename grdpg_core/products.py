"""Products with a sparse matrix, on several cores where it is large."""

import multiprocessing
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
from scipy import sparse

from .arrays import Floats

ENTRIES_A_THREAD, MOST_THREADS = 500_000, min(8, os.cpu_count() or 1)
# So many numbers, gathered at once, stay in the processor's cache.
GATHERED = 1 << 16


def product(matrix: sparse.csr_array, vectors: Floats) -> Floats:
    """matrix @ vectors. Each row is summed as it would be on one core."""
    if _threads(matrix) < 2:
        return matrix @ vectors
    vectors, found = np.ascontiguousarray(vectors), np.empty((matrix.shape[0], *vectors.shape[1:]))

    def fill(top: int, bottom: int) -> None:
        # Slicing, or the constructor, would copy the entries.
        band = sparse.csr_array((bottom - top, matrix.shape[1]))
        band.indptr = matrix.indptr[top : bottom + 1]
        band.indices, band.data = matrix.indices, matrix.data
        found[top:bottom] = band @ vectors

    _by_bands(matrix, fill)
    return found


def sampled_product(matrix: sparse.csr_array, left: Floats, right: Floats) -> Floats:
    """left_i · right_k for each entry (i, k) of the matrix, in the order of its `data`."""
    left, right = np.ascontiguousarray(left), np.ascontiguousarray(right)
    rows, dots = entry_rows(matrix), np.empty(matrix.nnz)
    step = GATHERED // max(left.shape[1], 1)

    def fill(top: int, bottom: int) -> None:
        for start in range(matrix.indptr[top], end := int(matrix.indptr[bottom]), step):
            block = slice(start, min(start + step, end))
            ends = left.take(rows[block], axis=0), right.take(matrix.indices[block], axis=0)
            np.einsum("ed,ed->e", *ends, out=dots[block])

    _by_bands(matrix, fill)
    return dots


def entry_rows(matrix: sparse.csr_array) -> np.ndarray:
    """The row of each entry, as `indices` has its column."""
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))


def with_data(matrix: sparse.csr_array, data: Floats) -> sparse.csr_array:
    return sparse.csr_array((data, matrix.indices, matrix.indptr), matrix.shape)


def _threads(matrix: sparse.csr_array) -> int:
    # The workers of a study already have a core each.
    is_worker = multiprocessing.parent_process() is not None
    return 1 if is_worker else min(matrix.nnz // ENTRIES_A_THREAD, MOST_THREADS)


def _by_bands(matrix: sparse.csr_array, fill: Callable[[int, int], None]) -> None:
    """Call `fill` on bands of rows that hold about as many entries each, a thread to a band."""
    if (threads := _threads(matrix)) < 2:
        return fill(0, matrix.shape[0])
    firsts = np.arange(threads, dtype=matrix.indptr.dtype) * (matrix.nnz // threads)
    own, *others = pairwise([*matrix.indptr.searchsorted(firsts).tolist(), matrix.shape[0]])
    with ThreadPoolExecutor(len(others)) as pool:
        helping = [pool.submit(fill, *band) for band in others]
        fill(*own)
        for future in helping:
            future.result()
