"""Sources, readers, the pipeline and the store: everything that does I/O."""

# Each extraction records the version that made it.
__version__ = "0.1.0"
