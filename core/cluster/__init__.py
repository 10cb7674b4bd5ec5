"""The same search on a Dask cluster. docs/cluster.md is the guide.

The driver is the process with the Solver. Its `crew` keeps a `roster` of Dask workers, and the
`lender` turns the search into tasks and their reports back into the search. On each worker an
`outpost` runs the tasks on a `part` of the search. Only `link` and `node` import Dask.
"""

from core.cluster.crew import ClusterCrew

__all__ = ["ClusterCrew"]
