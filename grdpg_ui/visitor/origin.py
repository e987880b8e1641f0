"""Where a visitor's own network came from."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from grdpg_core import Network


@dataclass(frozen=True)
class File:
    name: str
    data: bytes


@dataclass(frozen=True, eq=False)
class Origin:
    """The files as they were uploaded, and the choices by which they were read and prepared."""

    file: File
    vertex_file: File | None
    overrides: dict[str, Any]
    steps: dict[str, Any]

    @property
    def files(self) -> tuple[File, ...]:
        return (self.file, self.vertex_file) if self.vertex_file else (self.file,)

    @property
    def file_names(self) -> str:
        return " with ".join(file.name for file in self.files)


def is_same_network(first: Network, second: Network) -> bool:
    """Whether the two give the same numbers. Their titles and notes may be worded differently."""

    def described(net: Network) -> object:
        return net.names, list(net.attributes.items()), net.side_names

    return described(first) == described(second) and has_same_links(first, second)


def has_same_links(first: Network, second: Network) -> bool:
    """Row for row, whatever the vertices are called."""
    return (
        (first.n_vertices, first.directed) == (second.n_vertices, second.directed)
        and np.array_equal(np.asarray(first.sides), np.asarray(second.sides))
        and (first.adjacency != second.adjacency).nnz == 0
        and np.array_equal(_missing_ties(first), _missing_ties(second))
    )


def _missing_ties(network: Network) -> tuple[np.ndarray, ...]:
    return () if network.missing is None else network.missing.nonzero()
