"""Kernels, each beside the driver that owns its arrays. All but `compiling` import numba."""
