"""From the edges as listed to a Network: codes, distances, periods, merged names and labels."""
