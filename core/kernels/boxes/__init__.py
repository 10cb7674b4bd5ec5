"""Boxes of an integer program, and the small 0-1 programs that are left inside them."""
