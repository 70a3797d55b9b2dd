"""Which figure stands on which day. All of it is derived from the decisions, and never edited."""
