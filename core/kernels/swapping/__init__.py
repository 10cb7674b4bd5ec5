"""The `swap` move."""
