"""Lessons: what each position of a table meant, so that a later table in the same words is read."""
