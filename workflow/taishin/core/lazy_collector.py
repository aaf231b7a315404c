"""Importing this makes Python seek cyclic garbage rarely. Imports and plans leave little."""

import atexit
import gc

gc.set_threshold(50_000, 20, 100)
# Nor is it sought at the exit.
atexit.register(gc.freeze)
