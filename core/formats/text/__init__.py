"""From a file's bytes to its lines, numbers and names."""
