"""Tables of items, as CSV, TSV or .xlsx."""
