"""The saved analysis that `grdpg FILE` was started with."""

from typing import TYPE_CHECKING
from urllib.parse import urlsplit

if TYPE_CHECKING:
    from .saved.file import Saved

LOOPBACK = ("localhost", "127.0.0.1", "::1")
saved: "Saved | None" = None


def is_at_this_machine() -> bool:
    """The server listens only on loopback, but a proxy there could still let others in."""
    import streamlit as st

    headers = {name.lower(): value for name, value in st.context.headers.items()}
    is_forwarded = any("forwarded" in name or name in ("via", "x-real-ip") for name in headers)
    hosts = (f"//{headers.get('host', '')}", headers.get("origin", ""))
    return not is_forwarded and all(urlsplit(host).hostname in LOOPBACK for host in hosts)
