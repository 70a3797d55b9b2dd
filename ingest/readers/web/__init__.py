"""Web pages, alone or saved as one file."""
