"""Measures lextui beside open solvers. `python -m benchmarks --help` says how.

A suite (`suites/`) lists cases to measure, and turns their stored results (`store`) into sentences
and tables for docs/benchmarks.md (`page`, `plot`). Solvers run in their own processes (`product`,
`peers`, `probes/`) on the problems of `instances`, and their answers are judged without lextui's
code (`judging`, `reference`, `readers`). `records` keeps and checks the solutions that beat a value
of the `catalogue`, and `tour` is a first benchmark of a minute.
"""
