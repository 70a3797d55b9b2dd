"""Word, OpenDocument and Excel files."""
