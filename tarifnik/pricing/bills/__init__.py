"""What a load costs, for a month or a range of them."""
