"""The SQLite store: immutable readings, and the decisions that publish them."""
