"""What a person decides: differences, acceptance and corrections."""
