"""The expected optimum: a count of the good points, corrected by what the run has seen.

Nothing here prunes, fixes or bounds. docs/expected.md has the method.
"""
