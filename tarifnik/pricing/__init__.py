"""What one consumer pays."""
