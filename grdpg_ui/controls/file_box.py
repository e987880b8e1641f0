"""A place to drop one file."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import streamlit as st

from grdpg_core.readers.packing import unpacked_size

from ..server.connection import Connection
from ..visitor.origin import File
from ..visitor.store import SMALL_FILE_BYTES, STORE
from ..visitor.tab import this_tab

_NO_ROOM = (
    "{} was not loaded, and your work is as it was. Large networks in other open tabs, yours or "
    "other visitors', take all the room that the server allows. Try again once one of those is "
    f"closed. Files of up to {SMALL_FILE_BYTES >> 20} MB, unpacked, still load."
)


def file_box(label: str, key: str, take: Callable[[File | None], None], **options: Any) -> bool:
    """Whether it shows a file. `take` gets None when that is removed. A new key empties the box."""
    refusals = st.session_state.setdefault("refused_files", Counter[str]())
    box = f"{key}_{refusals[label]}"

    def changed() -> None:
        if file := st.session_state[box]:
            _drop_former(label, file.file_id)
            if STORE.has_room(this_tab(), unpacked_size(file.getvalue())):
                take(File(file.name, file.getvalue()))
            else:
                Connection.present().drop_file(file.file_id)
                refusals[label] += 1
                this_tab().notice = _NO_ROOM.format(file.name)
        elif is_shown:  # Not when a page that reconnects reports a file of its former session.
            take(None)

    is_shown = st.file_uploader(label, key=box, on_change=changed, **options) is not None
    return is_shown


def _drop_former(label: str, file_id: str) -> None:
    """Streamlit keeps the file of a box that was emptied, or whose page was left."""
    latest = st.session_state.setdefault("latest_files", {})
    if latest.get(label, file_id) != file_id:
        Connection.present().drop_file(latest[label])
    latest[label] = file_id
