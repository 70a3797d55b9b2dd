"""What the words of a cell mean."""
