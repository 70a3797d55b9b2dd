"""Notes are part of the figures that they mark: their dates apply, and their conditions hold."""
