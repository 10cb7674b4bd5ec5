"""The moves for problems with a user's own functions."""
