"""The guided tour: its small world, and the live part of each step."""
