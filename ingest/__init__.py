"""Sources, readers, the pipeline and the store: everything that does I/O."""
