"""Networks drawn from known edge probabilities, and a pair's statistic on each."""
