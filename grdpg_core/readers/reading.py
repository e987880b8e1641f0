"""The two ways in: `read_network` for the network, `inspect_network` for the reasoning too."""

from dataclasses import dataclass
from typing import Any

from ..errors import NetworkError
from ..network import Network
from .job import Job, Options
from .questions import Answer, Question


@dataclass(frozen=True)
class Reading:
    r"""What was understood of a source. Fields named like an override hold the value used.

    Either `network` or `error` is None. After an error, the other fields show how far the
    reading got.

    Attributes
    ----------
    notes, doubts : tuple of str
        What was skipped, merged or dropped, and which guesses deserve a look. The network's own
        notes hold both.
    questions : tuple of Question
        Each doubt, and an error that a keyword can get round, with the keywords that settle it.
    parts, columns, layers, vertex_columns, vertex_table_columns : tuple of str
        What there is to choose from.
    preview : tuple of tuple of str
        The first rows.
    direction_reason : str
        Why the network is directed, or is not.
    time_examples : tuple of str
        The first and the last time as the file writes them, if it has times.
    codes : tuple of int
        The numbers that look like codes, whether or not they were read so.
    numeric_columns : tuple of str
        The columns of a table of cases that could be variables.
    stated_cases : int or None
        The number of cases that the words around a matrix of correlations give.
    unmatched_rows, vertices_without_row : tuple
        Where the table of vertices and the network disagree.

    Examples
    --------
    >>> reading = inspect_network(b"name,friend 1,friend 2\nA,B,C\nB,C,\nC,A,D\n")
    >>> reading.format, reading.target_columns, reading.doubts
    ('adjacency list', ('friend 1', 'friend 2'), ())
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
    questions: tuple[Question, ...] = ()
    target_columns: tuple[str, ...] = ()
    name_separator: str | None = None
    layer_column: str | None = None
    layers: tuple[str, ...] = ()
    layer: tuple[str, ...] = ()
    time_column: str | None = None
    time_examples: tuple[str, ...] = ()
    vertex_part: str | None = None
    codes: tuple[int, ...] = ()
    missing: str | None = None
    distances: str | None = None
    totals: bool = False
    number_from: int | None = None
    row: str | None = None
    member_columns: tuple[str, ...] = ()
    event_column: str | None = None
    noun: str | None = None
    variables: tuple[str, ...] = ()
    numeric_columns: tuple[str, ...] = ()
    stated_cases: int | None = None
    alternatives: tuple[Answer, ...] = ()


def read_network(
    source: Any, vertices: Any = None, *, name: str | None = None, **overrides: Any
) -> Network:
    r"""Read a network from a path, bytes, an open file, a DataFrame or a networkx graph.

    Repeated edges are merged and loops dropped; isolated vertices and weights are kept. What is
    not given is guessed from the content, and the network's notes list all that was skipped or
    guessed. A column is a heading or a position from 0.

    Parameters
    ----------
    source : path, bytes, open file, DataFrame or networkx graph
        The network.
    vertices : path, bytes, open file or DataFrame, optional
        A table with a row for each vertex, for names and labels.
    name : str, optional
        The file name of a source that has none.
    **overrides
        Any of the keywords below.

    Other Parameters
    ----------------
    row : {"tie", "answers", "event", "case", "matrix", "auto"}
        What one row of a table is. Without it, a table that makes sense as ties stays so, with a
        doubt if it is more likely events or cases; "auto" takes the likeliest.
    member_columns : sequence of str or int
        The columns that name the members of each event or, with `source_column`, its recipients.
    event_column : str, int or False
        Rows that agree here are one event.
    noun : str
        The word for one event, such as "paper".
    largest_event : int
        Leave out the events with more members than this.
    variables : sequence of str or int
        The columns of a table of cases that become the vertices.
    cases : int or False
        How many cases a matrix of correlations rests on; False if that is unknown. Either keeps
        the signs.
    format : str
        "edge list", "adjacency list", "survey grid", "sif", "matrix", "gml", "graphml", "gexf",
        "pajek", "matrix market", "json" or "dl".
    part, vertex_part : str
        The sheet or archived file with the edges, and that with the vertices (False for none).
    graph : int
        Which of several networks in one file, from 0.
    encoding, vertex_encoding, separator, decimal : str
        How the text is written. The separator " " is any run of spaces.
    skip_lines : int
        Lines at the top that are no part of the table.
    header, vertex_header : bool
        Whether the first row holds headings.
    source_column, target_column : str or int
        The two ends of each edge.
    target_columns : sequence of str or int
        The columns of a survey or an adjacency list that name other vertices.
    name_separator : str or False
        What stands between several names in one cell.
    weight_column : str, int or False
        The weights; a row with 0 is no edge.
    count_rows : bool
        Weigh each pair by how many rows list it.
    signs : {"keep", "positive"}
        Keep negative ties, or leave them out. Without this or `threshold` they are an error.
    threshold : float
        Keep the ties of this weight or more; with signs="keep", of either sign.
    codes : bool
        Whether numbers such as 9, 99, -1, and RSiena's 10 and 11, are codes and not weights.
    missing : {"unknown", "absent"}
        Whether a tie that is NA or coded goes into the network's `missing`, or counts as 0.
    distances : {"subtract", "decay"} or False
        The numbers are distances d. Closeness is the longest + the shortest - d, or
        exp(-d / the median).
    totals : bool
        Whether rows and columns that are sums of others are left out.
    number_from : {0, 1, "auto"}
        The first vertex of a matrix without names; 0 by default. "auto" is 1, unless the table
        of vertices counts from 0.
    correlations : bool
        Whether the edges come from correlations, so that a verdict of difference is warned of.
    directed : bool
        Whether a tie goes one way only.
    two_mode : bool
        Whether rows and columns, or the two columns of a list, are different kinds of vertices.
    layer_column, time_column : str, int or False
        The kind of each tie, and when it occurred.
    layer : str or sequence of str
        The kinds of ties to keep, or "all" to pool them.
    period : pair
        The first and the last time to keep, as numbers or dates; None leaves an end open.
    day_first : bool
        Whether 01/02/2024 is in February.
    skip_missing : bool
        Leave out rows with a blank or NA for an end or a weight, and the vertices of a matrix
        whose row is all NA.
    fill_down : bool
        Give a row whose first end is blank that of the row above, as under merged cells.
    merge_similar : bool
        Make one vertex of names such as "Cedar" and "cedar.", or of a row and a column of a
        matrix that alone are named differently.
    keep_vertices : {"all", "listed"}
        Keep the vertices that have a row or an edge, or just those that have a row.
    id_column, name_column, label_column : str, int or False
        In the table of vertices or the attributes: the ids, the names and the groups.

    Returns
    -------
    Network

    Raises
    ------
    NetworkError
        With the cause and the way out.

    Examples
    --------
    >>> net = read_network(b"from,to\nAsh,Birch\nBirch,Cedar\nBirch,Ash\n")
    >>> net.names, net.n_edges, net.notes
    (['Ash', 'Birch', 'Cedar'], 2, ['Merged 1 repeated edge.'])
    """
    # Imported here, so that importing the package does not load pyarrow.
    from .pipeline import assemble

    return assemble(source, vertices, name, Job(Options(**overrides)))


def inspect_network(
    source: Any, vertices: Any = None, *, name: str | None = None, **overrides: Any
) -> Reading:
    r"""Read as `read_network` does, and report what was understood. Bad input sets `error`.

    Parameters
    ----------
    source, vertices, name, **overrides
        As for `read_network`.

    Returns
    -------
    Reading
        The network or the error, each value used, and the questions that remain.

    Examples
    --------
    >>> reading = inspect_network(b"to;from;weight\nAsh;Birch;2\nBirch;Cedar;heavy\n")
    >>> reading.separator, reading.source_column, reading.network
    (';', 'from', None)
    >>> reading.error
    'Line 3 has the weight "heavy", which is not a usable number. Correct it, or choose no weights.'
    """
    from .pipeline import assemble

    job = Job()
    try:
        job.report(network=assemble(source, vertices, name, job.choosing(**overrides)))
    except NetworkError as error:
        job.report(error=str(error))
    job.report(questions=tuple(job.questions))
    return Reading(notes=tuple(job.notes), doubts=tuple(job.doubts), **job.found)
