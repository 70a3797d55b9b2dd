"""Published records for other programs: files, and Datasette."""
