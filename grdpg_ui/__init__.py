"""The dashboard: figures, widgets, session state, caching and the command line."""
