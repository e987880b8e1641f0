"""Opening a saved analysis, wherever it was dropped in or named."""

from typing import TYPE_CHECKING

import streamlit as st

from grdpg_core import NetworkError

from ..controls.file_box import file_box
from ..visitor import launch, state
from ..visitor.origin import File
from ..visitor.saved import SUFFIX
from ..visitor.tab import held, hold

if TYPE_CHECKING:
    from ..visitor.saved.file import Saved


def open_file(file: File) -> None:
    """If it cannot be opened, all stays as it was."""
    from ..visitor.saved.file import open_saved

    try:
        saved = open_saved(file.data)
    except NetworkError as error:
        state.session().notice = f"{file.name} was not opened, and your work is as it was. {error}"
        return
    _restore(saved)
    state.session().good_news = f"Opened {file.name}: its network, settings, pair and groups."


def _restore(saved: "Saved") -> None:
    from .upload.session import hold_upload, session_upload

    state.restore(saved.analysis, saved.origin)
    if saved.analysis.source == state.UPLOAD:
        hold_upload(session_upload().reopened(saved.origin, saved.analysis.network))


def open_launch_file() -> None:
    """Once a tab, when it is loaded with a bare address and holds no network of its own."""
    session = state.session()
    if launch.saved and not held("launch_offered", bool):
        hold("launch_offered", True)
        if not (st.query_params or session.own_networks) and launch.is_at_this_machine():
            _restore(launch.saved)
            session.good_news = "This is the saved analysis that the dashboard was started with."


def open_control() -> None:
    def take(file: File | None) -> None:
        if file:
            hold("analyses_opened", held("analyses_opened", int) + 1)
            open_file(file)

    file_box(
        "Open a saved analysis",
        f"open_analysis_{held('analyses_opened', int)}",
        take,
        help=f"A {SUFFIX} file from this page. It takes the place of what you are looking at.",
        width=480,
    )
