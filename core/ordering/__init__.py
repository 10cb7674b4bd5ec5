"""Orders and intervals of 0-1 points, and the paper's primitives. Nothing here is compiled."""
