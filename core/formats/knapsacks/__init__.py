"""Knapsacks as bare numbers, in the layouts of the literature."""
