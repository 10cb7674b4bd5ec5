"""The same search on a Dask cluster. docs/cluster.md is the guide.

The coordinator is the process with the Solver. There `membership` follows the Dask workers, and
`dispatch` turns the search into tasks and their reports back into the search. On each worker,
`remote` runs the tasks on a `part` of the search. Only `link` and `node` import Dask.
"""

from core.cluster.workers import ClusterWorkers

ClusterCrew = ClusterWorkers  # its released name

__all__ = ["ClusterCrew", "ClusterWorkers"]
