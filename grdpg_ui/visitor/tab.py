"""The work of one browser tab. It outlasts a reload, which Streamlit's session does not."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from ..server.connection import Connection
from ..server.heartbeat import Heartbeat
from ..server.jobs import Job

Value = TypeVar("Value")


def new_token() -> str:
    return secrets.token_urlsafe(32)


@dataclass(eq=False)
class Tab:
    """`held` is the part of `st.session_state` that is to last: the same objects, not copies.

    Whoever shows `token` gets this tab, and whoever shows `browser` gets any tab of that browser.
    """

    browser: str = field(default_factory=new_token)
    token: str = field(default_factory=new_token)
    held: dict[str, Any] = field(default_factory=dict)
    # The fingerprint of every network of the visitor's own that has been in use.
    fingerprints: set[str] = field(default_factory=set)
    connection: Connection | None = None
    heartbeat: Heartbeat = field(default_factory=Heartbeat)
    is_ended: bool = False

    def __post_init__(self) -> None:
        self.heartbeat.follow(self.is_open)

    def is_open(self) -> bool:
        connection = self.connection
        return connection is not None and connection.is_open()

    @property
    def jobs(self) -> dict[str, Job]:
        return self.held.get("jobs", {})

    def duplicate(self) -> "Tab":
        """A tab that starts as this one is, and goes its own way. Unfinished runs stay here."""
        held = {key: _apart(value) for key, value in dict(self.held).items()}
        held["jobs"] = {kind: job for kind, job in dict(self.jobs).items() if job.progress == 1}
        return Tab(self.browser, held=held, fingerprints=set(self.fingerprints))

    def end(self) -> None:
        for job in list(self.jobs.values()):
            job.stop()
        self.is_ended, self.held = True, {}
        if self.connection:
            self.connection.drop_files()


def _apart(value: Any) -> Any:
    """A copy of what can change. Networks, files and analyses cannot, so they are shared."""
    if isinstance(value, dict | list | set):
        return value.copy()
    if is_dataclass(value) and not vars(type(value))["__dataclass_params__"].frozen:
        changing: Any = value
        return replace(changing, **{f.name: _apart(getattr(value, f.name)) for f in fields(value)})
    return value


def this_tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state["tab"] = Tab(connection=Connection.present())
    return st.session_state["tab"]


def hold(key: str, value: Any) -> None:
    """Set `st.session_state[key]`, so that it survives a reload."""
    st.session_state[key] = this_tab().held[key] = value


def held(key: str, make: Callable[[], Value]) -> Value:
    """What is held under this key, which the first asking makes."""
    if key not in st.session_state:
        hold(key, make())
    return st.session_state[key]
