"""The parts of the pages: each draws widgets and charts for one subject."""
