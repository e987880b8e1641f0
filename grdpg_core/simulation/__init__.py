"""Networks drawn from known models, to see whether the tests keep their promise."""

from ..pairs.redrawing.refit import Method
from .power import SizeAndPower, power_study, size_and_power
from .scenarios import SCENARIOS, draw_network

__all__ = ["SCENARIOS", "Method", "SizeAndPower", "draw_network", "power_study", "size_and_power"]
