"""Wordings, as data. To examine a new one, add it to its list."""
