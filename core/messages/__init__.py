"""The plain data that leaves and enters a search: events, snapshots, commands and settings."""
