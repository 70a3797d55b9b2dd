"""The commands. `tarifnik --help` imports them all, so each imports what is slow as it runs."""
