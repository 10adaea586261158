"""Times one call in Python. harness/timing.ts gives the arguments, and harness/arrays.ts the files' format."""

import runpy
import sys
from pathlib import Path
from time import perf_counter

import numpy as np


def read_arrays(folder, order):
    arrays = {}
    for file in folder.iterdir():
        name, shape, _ = file.name.split(".")
        cells = np.fromfile(file).reshape([int(size) for size in shape.split("x")], order="F")
        arrays[name] = cells.copy(order=order)
    return arrays


def write_arrays(folder, arrays):
    folder.mkdir()
    for name, array in arrays.items():
        shape = "x".join(map(str, array.shape))
        array.ravel(order="F").astype(float, copy=False).tofile(folder / f"{name}.{shape}.f64")


def repeat_call(call, seconds, min_runs=1, patience=0):
    run = call["run"]
    runs = []
    began = perf_counter()
    while not runs or (elapsed := perf_counter() - began) < seconds or (len(runs) < min_runs and elapsed < patience):
        result = None  # Frees the last result before the clock starts.
        if "reset" in call:
            call["reset"]()
        start = perf_counter()
        result = run()
        runs.append(perf_counter() - start)
    return runs, result


def main(input_folder, output, warm_up_seconds, seconds, min_runs, patience, file, set_up, order="F"):
    call = runpy.run_path(file)[set_up](**read_arrays(Path(input_folder), order))
    if float(warm_up_seconds) > 0:
        repeat_call(call, float(warm_up_seconds))
    runs, result = repeat_call(call, float(seconds), int(min_runs), float(patience))
    Path(output, "runs.txt").write_text("\n".join(map(str, runs)))
    write_arrays(Path(output, "answer"), call["answer"](result))


main(*sys.argv[1:])
