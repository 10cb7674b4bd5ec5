"""The trials of the paper's stochastic searches."""
