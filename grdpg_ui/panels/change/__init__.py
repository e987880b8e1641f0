"""The Change page: choosing the two sides, and who changed between them."""
