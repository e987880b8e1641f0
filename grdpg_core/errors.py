"""The one error that bad input raises."""


class NetworkError(ValueError):
    """Bad input. The message names the cause and the way out."""
