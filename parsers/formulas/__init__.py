"""Formula text to typed terms: tokens, then a grammar, then one closed vocabulary."""
