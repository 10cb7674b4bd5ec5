"""numba only: arrays in, arrays out, resumable. Importing a module here imports numba."""
