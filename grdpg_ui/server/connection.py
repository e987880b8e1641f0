"""A page's connection, and what Streamlit holds for it."""

from dataclasses import dataclass
from typing import Any

from streamlit.runtime import Runtime, get_instance
from streamlit.runtime.scriptrunner import get_script_run_ctx


@dataclass(frozen=True)
class Connection:
    """A Streamlit session. It outlasts a change of page and a short break, but not a reload."""

    runtime: Runtime
    session_id: str

    @classmethod
    def present(cls) -> "Connection":
        """The one for which the script is running."""
        context = get_script_run_ctx()
        assert context is not None
        return cls(get_instance(), context.session_id)

    def is_open(self) -> bool:
        return self.runtime.is_active_session(self.session_id)

    def drop_file(self, file_id: str) -> None:
        files: Any = self.runtime.uploaded_file_mgr
        files.remove_file(self.session_id, file_id)

    def drop_files(self) -> None:
        self.runtime.uploaded_file_mgr.remove_session_files(self.session_id)

    def release(self) -> None:
        """Free a closed connection's widgets, files and downloads.

        Streamlit would keep them until somebody else leaves. Signing out is its one way to end a
        session from another thread.
        """
        self.runtime.clear_user_info_for_session(self.session_id)
