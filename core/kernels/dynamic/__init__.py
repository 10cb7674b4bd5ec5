"""Dynamic programming over one row."""
