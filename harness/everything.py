"""Importing this imports the whole product, once, for the forks that run its commands."""

import gc
import os
from importlib import import_module
from pkgutil import walk_packages

# numpy would start threads, and a process that has threads cannot be forked safely.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
for package in ("schema", "parsers", "ingest", "tarifnik"):
    for module in walk_packages(import_module(package).__path__, f"{package}."):
        import_module(module.name)
gc.freeze()
