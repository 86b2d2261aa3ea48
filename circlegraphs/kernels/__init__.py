"""Inner loops, and all the Numba code. Importing this package imports no Numba."""
