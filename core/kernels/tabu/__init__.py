"""The `tabu` move."""
