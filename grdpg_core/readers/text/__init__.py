"""What one cell or heading says: its words, its number or its time."""
