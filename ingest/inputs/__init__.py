"""Files that are not acts, and that people write or bring: settings, corrections and terms."""
