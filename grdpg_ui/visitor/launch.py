"""The saved analysis that `grdpg FILE` was started with, and where a visitor comes from."""

from typing import TYPE_CHECKING
from urllib.parse import urlsplit

if TYPE_CHECKING:
    from .saved.file import Saved

LOOPBACK = ("localhost", "127.0.0.1", "::1")
saved: "Saved | None" = None


def is_at_this_machine() -> bool:
    """The server listens only on loopback, but a proxy there could still let others in."""
    headers = _headers()
    hosts = (f"//{headers.get('host', '')}", headers.get("origin", ""))
    return not _is_forwarded(headers) and all(urlsplit(host).hostname in LOOPBACK for host in hosts)


def uses_foreign_name() -> bool:
    """Whether a server for this machine only was reached by another name, and through no proxy.

    A web site can point its own name at this machine, but cannot add a proxy's headers to a
    WebSocket. Streamlit's `server.allowedHosts` cannot tell the two apart; if set, it decides.
    """
    import streamlit as st

    if st.get_option("server.address") not in LOOPBACK or st.get_option("server.allowedHosts"):
        return False
    headers = _headers()
    name = urlsplit(f"//{headers.get('host', LOOPBACK[0])}").hostname
    return name not in LOOPBACK and not _is_forwarded(headers)


def _headers() -> dict[str, str]:
    import streamlit as st

    return {name.lower(): value for name, value in st.context.headers.items()}


def _is_forwarded(headers: dict[str, str]) -> bool:
    return any("forwarded" in name or name in ("via", "x-real-ip") for name in headers)
