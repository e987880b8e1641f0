"""A place to drop one file."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ..server.connection import Connection
from ..visitor.origin import File


def file_box(label: str, key: str, take: Callable[[File | None], None], **options: Any) -> bool:
    """Whether it shows a file. `take` gets None when that is removed. A new key empties the box."""

    def changed() -> None:
        if file := st.session_state[key]:
            _drop_former(label, file.file_id)
            take(File(file.name, file.getvalue()))
        elif is_shown:  # Not when a page that reconnects reports a file of its former session.
            take(None)

    is_shown = st.file_uploader(label, key=key, on_change=changed, **options) is not None
    return is_shown


def _drop_former(label: str, file_id: str) -> None:
    """Streamlit keeps the file of a box that was emptied, or whose page was left."""
    latest = st.session_state.setdefault("latest_files", {})
    if latest.get(label, file_id) != file_id:
        Connection.present().drop_file(latest[label])
    latest[label] = file_id
