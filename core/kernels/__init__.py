"""numba kernels, each beside the driver that owns its arrays. Importing one imports numba."""
