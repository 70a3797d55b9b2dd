"""One document's way from its bytes to the store, and the workers that read it."""
