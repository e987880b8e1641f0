"""Is a visitor still there?"""

import time
from collections.abc import Callable

# Long enough for a reload or a dropped connection. A connection that dies silently takes up to
# twice the websocketPingInterval of .streamlit/config.toml to notice; the sum is under a minute.
PATIENCE_SECONDS = 20.0


class Heartbeat:
    """It belongs to a person and not to a connection: after a reload, it can follow the new one.

    The server asks whether the connection is open. A timer in the page would be slowed to once a
    minute in a tab that is out of sight.
    """

    def __init__(self) -> None:
        self.follow(lambda: True)

    def follow(self, is_connected: Callable[[], bool]) -> None:
        self._is_connected = is_connected
        self._silent_since: float | None = None

    def missed(self) -> bool:
        """Whether the visitor has been gone at every check for the last `PATIENCE_SECONDS`."""
        if self._is_connected():
            self._silent_since = None
            return False
        self._silent_since = since = self._silent_since or time.monotonic()
        return time.monotonic() - since >= PATIENCE_SECONDS
