"""Records, the closed vocabulary, formula families and validation. No I/O."""
