"""Pajek, in all its forms. networkx's reader misreads *Arcslist and *Edgeslist."""

import io
import re
from collections.abc import Iterator

from ...errors import NetworkError
from ...phrases import listed, quoted
from .. import _limits as limits
from .._draft import Draft
from .._job import Job
from .._numbers import is_number
from .collector import Collector

_WORD = re.compile(r'"((?:\\"(?=[^"]*")|[^"])*+)"|(\S+)')
_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_DRAWING_WORDS = {"ic", "bc", "bw", "lc", "lr", "lphi", "la", "fos", "font", "x_fact", "y_fact"}


def read_pajek(text: str, job: Job) -> Draft:
    reader = _PajekReader(job)
    for line, words in _each_line(text):
        if not words[0].startswith("*"):
            reader.read_row(words, line)
        elif not reader.start_section(words, line):
            job.doubts.append("The file holds several networks. Only the first was read.")
            break
    return reader.draft()


def _each_line(text: str) -> Iterator[tuple[int, list[str]]]:
    for line, content in enumerate(io.StringIO(text), 1):
        if '"' in content:
            words = [bare or inner.replace('\\"', '"') for inner, bare in _WORD.findall(content)]
        else:
            words = content.split()
        if words and not words[0].startswith(("%", "#")):
            yield line, words


def _whole_number(word: str, line: int) -> int:
    if not (word.isdecimal() and len(word) < 19):
        raise NetworkError(
            f"Line {line} of the Pajek file has {quoted(word)} where a whole number belongs. "
            "Correct the line, or export the file again."
        )
    return int(word)


class _PajekReader:
    def __init__(self, job: Job) -> None:
        self.job, self.collector = job, Collector(job)
        self.section = ""
        self.n_vertices = self.n_first_kind = self.n_rows = 0
        self.vertices: dict[int, dict[str, str]] = {}
        self.partition = ""
        self.entries: dict[tuple[int, int], tuple[str, int]] = {}

    def start_section(self, words: list[str], line: int) -> bool:
        """False where a second network begins."""
        section = words[0][1:].lower()
        if section == "vertices" and self.section in ("partition", "other"):
            return True
        self._finish_matrix()
        if section in ("vertices", "network") and self.n_vertices:
            return False
        if section == "vertices":
            self.n_vertices = _whole_number(words[1] if words[1:] else "", line)
            limits.check_count(self.n_vertices, limits.MAX_VERTICES, "vertices")
            self.n_first_kind = _whole_number(words[2], line) if words[2:] else 0
        elif section == "partition":
            self.partition = " ".join(words[1:]) or "partition"
        elif section not in (*_EDGE_SECTIONS, "network"):
            self.job.notes.append(f"Skipped the section {listed(words[:1])} at line {line}.")
            section = "other"
        self.section, self.n_rows = section, 0
        return True

    def read_row(self, words: list[str], line: int) -> None:
        self.n_rows += 1
        if self.section == "vertices":
            self._read_vertex(words, line)
        elif self.section == "partition":
            vertex = self._vertex(str(self.n_rows), line)
            self.vertices.setdefault(vertex, {})[self.partition] = words[0]
        elif self.section == "matrix":
            self._read_matrix_row(words, line)
        elif self.section in ("arcslist", "edgeslist"):
            for target in words[1:]:
                self._add_edge(words[0], target.lstrip("-"), {}, line)
        elif self.section in ("arcs", "edges"):
            # Drawing options come in pairs, so an odd word out is meant as the weight.
            has_weight = len(words) > 2 and (is_number(words[2]) or len(words) % 2 == 1)
            weight = {"weight": words[2]} if has_weight else {}
            self._add_edge(words[0], words[1] if words[1:] else "", weight, line)

    def _vertex(self, word: str, line: int) -> int:
        number = _whole_number(word, line)
        if not 1 <= number <= self.n_vertices:
            raise NetworkError(
                f"Line {line} mentions vertex {number}, but the Pajek file numbers its vertices "
                f"from 1 to {self.n_vertices}. Correct the line or the count after *Vertices."
            )
        return number

    def _read_vertex(self, words: list[str], line: int) -> None:
        attributes = self.vertices.setdefault(self._vertex(words[0], line), {})
        if words[1:]:
            attributes["label"] = words[1]
        # After the coordinates and the shape, networkx writes attributes as name and value.
        extras = [i for i in range(2, len(words)) if not is_number(words[i])][:1]
        pairs = words[extras[0] + 1 :] if extras and words[extras[0]] == "ellipse" else []
        for name, value in zip(pairs[::2], pairs[1::2], strict=False):
            if name.lower() not in _DRAWING_WORDS:
                attributes.setdefault(name, value)

    def _add_edge(self, source: str, target: str, values: dict[str, str], line: int) -> None:
        ends = str(self._vertex(source, line)), str(self._vertex(target, line))
        self.collector.add_edge(*ends, values, line, self.section.startswith("arcs"))

    def _read_matrix_row(self, words: list[str], line: int) -> None:
        if len(words) != self.n_vertices - self.n_first_kind:
            raise NetworkError(
                f"Line {line} has {len(words)} values, but each row of this matrix needs "
                f"{self.n_vertices - self.n_first_kind}. Complete it, with 0 for no edge."
            )
        row = self._vertex(str(self.n_rows), line)
        for column, word in enumerate(words, self.n_first_kind + 1):
            if word.strip("0."):
                self.entries[row, column] = word, line
        limits.check_count(len(self.entries), limits.MAX_EDGES, "edges")

    def _finish_matrix(self) -> None:
        if self.section != "matrix":
            return
        if self.n_rows != (expected := self.n_first_kind or self.n_vertices):
            raise NetworkError(
                f"The Pajek matrix has {self.n_rows} rows instead of {expected}, so the file may "
                "be cut off. Export or download it again."
            )
        entries, self.entries, self.section = self.entries, {}, ""
        directed = not self.n_first_kind and any(
            entries.get((j, i), [""])[0] != word for (i, j), (word, _) in entries.items()
        )
        for (i, j), (word, line) in entries.items():
            if directed or i <= j:
                self.collector.add_edge(str(i), str(j), {"weight": word}, line, directed)

    def draft(self) -> Draft:
        self._finish_matrix()
        for number in range(1, self.n_vertices + 1):
            attributes = self.vertices.get(number, {})
            if self.n_first_kind:
                attributes["kind"] = "first" if number <= self.n_first_kind else "second"
            self.collector.add_vertex(str(number), attributes, 0)
        return self.collector.draft("In Pajek, arcs have a direction and edges have none.")
