"""The dialog that asks what to solve when a table's roles are unclear."""
