"""What the forms share: lines, headers, and the placing of figures under their columns."""
