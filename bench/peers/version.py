"""Prints the version of the module named on the command line, and of the OpenBLAS that it loads. Fails if it does not load."""

import ctypes
import importlib
import platform
import sys
from pathlib import Path

# The builds in NumPy's and SciPy's wheels rename their functions.
CONFIG_FUNCTIONS = [f"{prefix}openblas_get_config{suffix}" for prefix in ("", "scipy_") for suffix in ("", "64_")]


def loaded_libraries():
    maps = Path("/proc/self/maps")
    lines = maps.read_text().splitlines() if maps.exists() else []
    return {line.split(maxsplit=5)[-1] for line in lines}


def openblas_versions():
    for path in loaded_libraries():
        if "openblas" not in Path(path).name:
            continue
        library = ctypes.CDLL(path)
        for get_config in (getattr(library, name) for name in CONFIG_FUNCTIONS if hasattr(library, name)):
            get_config.restype = ctypes.c_char_p
            yield get_config().decode().split()[1]


module = importlib.import_module(sys.argv[1])
package = sys.modules[sys.argv[1].split(".")[0]]
print(f"{package.__version__}, Python {platform.python_version()}", flush=True)
if versions := sorted(set(openblas_versions())):
    print("OpenBLAS", " and ".join(versions), flush=True)

# MKL names itself only when it is called.
linalg = module if sys.argv[1].endswith(".linalg") else importlib.import_module("numpy.linalg")
solve = linalg.lapack.dgesv if hasattr(linalg, "lapack") else linalg.solve
solve([[2.0, 1.0], [1.0, 2.0]], [1.0, 2.0])
