"""What each figure of a table is a figure of."""
