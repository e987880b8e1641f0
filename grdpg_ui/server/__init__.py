"""What all visitors share: the cache, cached results and background runs."""
