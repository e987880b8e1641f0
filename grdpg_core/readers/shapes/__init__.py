"""What a table may be: ties, answers, events, cases or a matrix."""
