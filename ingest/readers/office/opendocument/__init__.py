"""OpenDocument: the styles and runs that texts and workbooks share, and the reader of texts."""
