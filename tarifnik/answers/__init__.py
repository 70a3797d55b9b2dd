"""Questions put to the database: figures, their history, and what it holds."""
