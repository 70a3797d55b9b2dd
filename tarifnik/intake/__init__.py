"""Getting documents in, from files and from the regulators' sites."""
