"""Runs strategies in threads, applies commands and rules, and writes checkpoints."""
