"""The `match` move."""
