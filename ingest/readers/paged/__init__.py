"""PDF files and scans: all that has pages with positions on them."""
