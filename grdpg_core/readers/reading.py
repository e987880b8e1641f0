"""The two ways in: `read_network` for the network, `inspect_network` for the reasoning too."""

from dataclasses import dataclass
from typing import Any

from ..errors import NetworkError
from ..network import Network
from ._job import Job, Options


@dataclass(frozen=True)
class Reading:
    """What was understood of a source. Fields named like an override hold the value used.

    Either `network` or `error` is None. After an error, the other fields show how far the
    reading got. `notes` say what was skipped, merged or dropped, and `doubts` which guesses
    deserve a look; the network's own notes hold both.
    """

    network: Network | None = None
    error: str | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    format: str | None = None
    parts: tuple[str, ...] = ()
    part: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str = "."
    header: bool | None = None
    preview: tuple[tuple[str, ...], ...] = ()
    columns: tuple[str, ...] = ()
    source_column: str | None = None
    target_column: str | None = None
    weight_column: str | None = None
    direction_reason: str = ""
    vertex_columns: tuple[str, ...] = ()
    name_column: str | None = None
    label_column: str | None = None
    vertex_table_columns: tuple[str, ...] = ()
    vertex_header: bool | None = None
    id_column: str | None = None
    unmatched_rows: tuple[tuple[int, str], ...] = ()
    vertices_without_row: tuple[str, ...] = ()


def read_network(
    source: Any, vertices: Any = None, *, name: str | None = None, **overrides: Any
) -> Network:
    r"""Read a network from a path, bytes, an open file, a DataFrame or a networkx graph.

    Repeated edges are merged and loops dropped; isolated vertices and weights are kept. The
    network's notes list all that was skipped or guessed. `vertices` is an optional table with a
    row for each vertex, and `name` is the file name of a source that has none.

    Each guess has an override. A column is a heading or a position from 0.

    - `format`: "edge list", "matrix", "gml", "graphml", "gexf", "pajek" or "matrix market"
    - `part`: the sheet of a workbook, or the file in an archive
    - `encoding`, `separator` (" " for any run of spaces), `decimal` ("." or ",")
    - `skip_lines`, and `header` for whether the first row holds headings
    - `source_column`, `target_column`, `weight_column` (False for no weights)
    - `directed`
    - `vertex_header` and `id_column`, for the table of vertices
    - `name_column` and `label_column`, among the attributes of the vertices (False for none)

    >>> net = read_network(b"from,to\nAsh,Birch\nBirch,Cedar\nBirch,Ash\n")
    >>> net.names, net.n_edges, net.notes
    (['Ash', 'Birch', 'Cedar'], 2, ['Merged 1 repeated edge.'])
    """
    # Imported here, so that importing the package does not load pyarrow.
    from ._assembly import assemble

    return assemble(source, vertices, name, Job(Options(**overrides)))


def inspect_network(
    source: Any, vertices: Any = None, *, name: str | None = None, **overrides: Any
) -> Reading:
    r"""Read as `read_network` does, and report what was understood. Bad input sets `error`.

    >>> reading = inspect_network(b"to;from;weight\nAsh;Birch;2\nBirch;Cedar;heavy\n")
    >>> reading.separator, reading.source_column, reading.network
    (';', 'from', None)
    >>> reading.error
    'Line 3 has the weight "heavy", which is not a usable number. Correct it, or choose no weights.'
    """
    from ._assembly import assemble

    job = Job()
    try:
        job.options = Options(**overrides)
        job.found["network"] = assemble(source, vertices, name, job)
    except NetworkError as error:
        job.found["error"] = str(error)
    return Reading(notes=tuple(job.notes), doubts=tuple(job.doubts), **job.found)
