"""Bringing one's own network: the panel, its choices, its examples and what it holds."""
