"""What a person takes away: the report, the downloads and the printed tables."""
