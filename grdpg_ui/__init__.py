"""The dashboard: figures, widgets, a visitor's state, caching and the command line."""

from pathlib import Path

# The folder of app.py: inside the package once installed, beside it in a checkout.
_PACKAGE = Path(__file__).parent
DASHBOARD = _PACKAGE / "dashboard" if (_PACKAGE / "dashboard").is_dir() else _PACKAGE.parent
