"""Importing this makes Python seek cyclic garbage rarely. Imports and plans leave little."""

import gc

gc.set_threshold(50_000, 20, 100)
