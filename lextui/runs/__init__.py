"""A run in a process of its own, which outlives the terminal that started it.

On disk: `store` (a run's folder), `journal` (its history), `saved` (its state and checkpoints),
`shown` (the figures last seen), `conflict` (why it is infeasible).
In the host process: `host` (what is stored and shown, and when), `server`, `opening`.
In a viewer's process: `launch`, `client` (single requests), `remote` and `replay` (Sources).
"""
