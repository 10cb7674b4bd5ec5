"""Measures lextui beside open solvers. `python -m benchmarks --help` says how.

A suite (`suites/`) lists cases to measure, and turns their stored results (`store`) into targets
and a table for docs/benchmarks.md (`page`, `plot`). Solvers run in their own processes (`product`,
`peers`), and their answers are judged without lextui's code (`instances`, `reference`).
"""
