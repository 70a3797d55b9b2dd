"""Where acts are published, and how they are fetched."""
