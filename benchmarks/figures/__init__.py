"""Reruns the paper's Figs. 1, 3, 6 and 7 for docs/method.md."""
