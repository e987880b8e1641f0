"""Speed as ratios from one run, and the false-alarm table. See docs/figures.md."""
