"""Networks drawn from known models, to see whether the tests keep their promise."""

from .power import SizeAndPower, power_study, size_and_power
from .refit import Method
from .scenarios import SCENARIOS, draw_network

__all__ = ["SCENARIOS", "Method", "SizeAndPower", "draw_network", "power_study", "size_and_power"]
