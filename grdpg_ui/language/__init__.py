"""Results as sentences, and escapes that keep users' text as typed."""
