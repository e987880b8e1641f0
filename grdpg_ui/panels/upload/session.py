"""One visitor's upload, kept in their session because widgets forget when their page is left."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from grdpg_core import Network, NetworkError
from grdpg_core.preparation import prepare
from grdpg_core.readers import Reading, inspect_network

_EDGE_COLUMNS = ("source_column", "target_column", "weight_column")
_VERTEX_COLUMNS = ("id_column", "name_column", "label_column")
# Choices that mean nothing any more once the choice they depend on has changed.
_DEPENDENTS = {
    "part": ("format", "separator", "header", "skip_lines", *_EDGE_COLUMNS, *_VERTEX_COLUMNS),
    "vertex_header": _VERTEX_COLUMNS,
    "id_column": ("name_column", "label_column"),
    **dict.fromkeys(("format", "encoding", "separator", "header", "skip_lines"), _EDGE_COLUMNS),
}


@dataclass(frozen=True)
class File:
    name: str
    data: bytes


@dataclass
class Upload:
    """The files and choices, and the results that follow from them, each computed once."""

    file: File | None = None
    vertex_file: File | None = None
    last_name: str | None = None
    pasted: str = ""
    overrides: dict[str, Any] = field(default_factory=dict)
    steps: dict[str, Any] = field(default_factory=dict)
    reading: Reading | None = None
    prepared: Network | None = None
    preparation_error: str | None = None
    handed_over: str | None = None
    # An uploader is emptied by giving it a new key.
    file_round: int = 0
    vertex_round: int = 0

    def set_file(self, file: File | None) -> None:
        # A corrected file keeps its table of vertices; another network does not.
        if file:
            if self.last_name not in (None, file.name):
                self.clear_vertex_file()
            self.last_name = file.name
        self.file, self.overrides, self.steps, self.handed_over = file, {}, {}, None
        self._forget_reading()

    def set_vertex_file(self, file: File | None) -> None:
        self.vertex_file = file
        for name in ("vertex_header", *_VERTEX_COLUMNS):
            self.overrides.pop(name, None)
        self._forget_reading()

    def clear_vertex_file(self) -> None:
        self.vertex_round += 1
        self.set_vertex_file(None)

    def override(self, name: str, value: Any) -> None:
        for dependent in _DEPENDENTS.get(name, ()):
            self.overrides.pop(dependent, None)
        self.overrides[name] = value
        self._forget_reading()

    def clear_overrides(self) -> None:
        self.overrides = {}
        self._forget_reading()

    def set_step(self, name: str, value: Any) -> None:
        if name == "attribute":
            self.steps.pop("groups", None)
        self.steps[name] = value
        self.prepared = self.preparation_error = None

    def update(self) -> None:
        """Read and prepare, if a file or a choice has changed."""
        if self.file and self.reading is None:
            vertices = self.vertex_file.data if self.vertex_file else None
            self.reading = inspect_network(
                self.file.data, vertices, name=self.file.name, **self.overrides
            )
        net = self.reading.network if self.reading else None
        if net and self.prepared is None and self.preparation_error is None:
            try:
                self.prepared = prepare(net, **self._arguments(net))
            except NetworkError as error:
                self.preparation_error = str(error)

    def _arguments(self, net: Network) -> dict[str, Any]:
        """The steps as arguments of `prepare`, without choices that no longer fit the network."""
        steps = self.steps
        if steps.get("attribute") not in net.attributes:
            steps.pop("attribute", None)
        labels = set(net.attribute(steps.get("attribute"))) if net.attributes else set()
        steps["groups"] = [group for group in steps.get("groups", []) if group in labels]
        weights = steps.get("weights", "keep") if net.weighted else "keep"
        return {
            "groups": steps["groups"] or None,
            "attribute": steps.get("attribute"),
            "min_weight": self.threshold(net) if weights == "cut" else None,
            "keep_weights": weights == "keep",
            "keep_direction": steps.get("keep_direction", True),
            "min_degree": steps.get("min_degree", 0),
            "largest_component": steps.get("largest_component", True),
        }

    def threshold(self, net: Network) -> float:
        return self.steps.get("min_weight", float(net.adjacency.data.min()))

    def _forget_reading(self) -> None:
        self.reading = self.prepared = self.preparation_error = None


def session_upload() -> Upload:
    return st.session_state.setdefault("upload_state", Upload())
