"""Records small Arrow files as pyarrow, pandas, Polars and R write them, each gzipped and in base64.

Needs those, and Rscript with arrow.
"""
import base64
import datetime
import decimal
import gzip
import json
import pathlib
import subprocess
import tempfile

import pandas
import polars
import pyarrow as pa
import pyarrow.feather

LEVELS = ["low", "mid", "high"]
DAYS = [datetime.date(2024, 2, 29), None, datetime.date(1969, 12, 31)]
COLUMNS = {"x": [1.5, None, -2.0], "town": ["Zürich", "a name of more than twelve bytes", None], "open": [True, None, False], "day": DAYS}
DOSES = ["high", "low", None]
R_SCRIPT = """
arrow::write_feather(data.frame(
  x = c(1.5, NA, -2), town = c("Z\\u00fcrich", "a name of more than twelve bytes", NA), open = c(TRUE, NA, FALSE),
  day = as.Date(c("2024-02-29", NA, "1969-12-31")), dose = factor(c("high", "low", NA), c("low", "mid", "high"))), "R")
"""
TYPES = {
    "int8": pa.array([-128, None, 127], pa.int8()),
    "uint32": pa.array([0, None, 2**32 - 1], pa.uint32()),
    "int64": pa.array([-(2**53) + 1, None, 5], pa.int64()),
    "id": pa.array([2**64 - 1, None, 5], pa.uint64()),
    "float32": pa.array([0.5, None, float("inf")], pa.float32()),
    "decimal": pa.array([decimal.Decimal("-0.07"), None, decimal.Decimal("1234567.89")], pa.decimal128(12, 2)),
    "list": pa.array([[1], None, []]),
    "date64": pa.array(DAYS, pa.date64()),
    "local": pa.array([1_700_000_000_123_456_789, None, -1], pa.timestamp("ns")),
    "instant": pa.array([1_700_000_000, None, 0], pa.timestamp("s", "Asia/Tokyo")),
    "struct": pa.array([{"a": 1}, None, {"a": 2}]),
    "time": pa.array([1500, None, 0], pa.time32("ms")),
    "duration": pa.array([2_500_000, None, -1_000_000], pa.duration("us")),
    "runs": pa.RunEndEncodedArray.from_arrays([3], [1.0]),
    "binary": pa.array([b"\xff", None, b""]),
    "large": pa.array(["b", None, ""], pa.large_string()),
    "coded": pa.DictionaryArray.from_arrays([1, None, 0], [20, 10]),
    "nulls": pa.nulls(3),
}

with tempfile.TemporaryDirectory() as name:
    folder = pathlib.Path(name)
    frame = pandas.DataFrame({**COLUMNS, "dose": pandas.Categorical(DOSES, LEVELS)})
    frame.to_feather(folder / "pandas")
    table = pa.Table.from_pandas(frame).replace_schema_metadata()
    pyarrow.feather.write_feather(table, folder / "zstd", compression="zstd", chunksize=2)
    with pa.ipc.new_stream(folder / "stream", table.schema) as writer:
        writer.write_table(table, max_chunksize=1)
    with pa.ipc.new_file(folder / "file", table.schema) as writer:
        writer.write_table(table, max_chunksize=1)
    polars.DataFrame({**COLUMNS, "dose": polars.Series(DOSES, dtype=polars.Enum(LEVELS))}).write_ipc(folder / "Polars", compression="lz4")
    subprocess.run(["Rscript", "-e", R_SCRIPT], cwd=folder, check=True)
    pyarrow.feather.write_feather(pa.table(TYPES), folder / "types")
    # One buffer of several blocks, which refer to those before them.
    pyarrow.feather.write_feather(pa.table({"x": [float(i % 7) for i in range(40_000)]}), folder / "long")
    files = {path.name: base64.b64encode(gzip.compress(path.read_bytes(), mtime=0)).decode() for path in sorted(folder.iterdir())}

pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(files, indent=2) + "\n")
