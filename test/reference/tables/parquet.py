"""Records small Parquet files as each common writer makes them, with the values that went in."""

import base64
import datetime as dt
import json
import os
import subprocess
import sys
import tempfile
import uuid
from decimal import Decimal

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyarrow.parquet.encryption as encryption

HERE = os.path.dirname(os.path.abspath(__file__))
RSCRIPT = sys.argv[1] if len(sys.argv) > 1 else "Rscript"
cases = {}


def numbers(values):
    return {"numbers": [None if v is None else float(v) for v in values]}


def text(values):
    return {"text": [None if v is None else str(v) for v in values]}


def factor(values, levels, ordered=False):
    return {"text": values, "levels": levels, "ordered": ordered}


def dates(values, zoneless):
    def iso(v):
        v = v if isinstance(v, dt.datetime) else dt.datetime(v.year, v.month, v.day)
        return v.replace(tzinfo=None).isoformat(timespec="milliseconds") + "Z"

    return {"dates": [None if v is None else iso(v) for v in values], "zoneless": zoneless}


def record(name, write, columns, problems=()):
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "table.parquet")
        write(path)
        with open(path, "rb") as file:
            stored = base64.b64encode(file.read()).decode()
    cases[name] = {"file": stored, "columns": columns, "problems": list(problems)}


def with_arrow(name, columns, problems=(), **options):
    """Each column is its array and what it should be read as, which is None for one that is left out."""
    table = pa.table({key: array for key, (array, _) in columns.items()})
    expected = {key: read for key, (_, read) in columns.items() if read}
    record(name, lambda path: pq.write_table(table, path, write_statistics=False, **options), expected, problems)


X = [0.1, None, -2.5e300, 0.1, 7.0]
IDS = [1, -(2**53) + 1, None, 2**53 - 1, 5]
WORDS = ["Köln", "", None, "NA", "Bern"]
TRUTHS = [True, None, False, False, True]
SPELLED = text(["TRUE", None, "FALSE", "FALSE", "TRUE"])
DAYS = [dt.date(2024, 2, 29), dt.date(1969, 12, 31), None, dt.date(1600, 1, 1), dt.date(9999, 12, 31)]
TIMES = [dt.datetime(2024, 3, 31, 2, 30, 0, 999999), dt.datetime(1969, 12, 31, 23, 59, 59, 999999), None]
TIMES += [dt.datetime(1700, 1, 1), dt.datetime(2200, 6, 1, 12)]
GRADES, LEVELS = ["mid", "high", None, "low", "mid"], ["low", "unused", "mid", "high"]
grades = pa.DictionaryArray.from_arrays(pa.array([2, 3, None, 0, 2], pa.int8()), LEVELS, ordered=True)

BASIC = {
    "x": (pa.array(X), numbers(X)),
    "id": (pa.array(IDS), numbers(IDS)),
    "word": (pa.array(WORDS), text(WORDS)),
    "truth": (pa.array(TRUTHS), SPELLED),
}
for codec in ["none", "snappy", "gzip", "zstd", "brotli", "lz4"]:
    with_arrow(f"pyarrow, {codec}", BASIC, compression=codec, store_schema=False)
with_arrow("pyarrow, pages of version 2", BASIC, data_page_version="2.0", compression="zstd", store_schema=False)
with_arrow("pyarrow, checksums", BASIC, write_page_checksum=True, use_dictionary=False, store_schema=False)
for encodings in [
    {"x": "BYTE_STREAM_SPLIT", "id": "DELTA_BINARY_PACKED", "word": "DELTA_BYTE_ARRAY", "truth": "RLE"},
    {"id": "BYTE_STREAM_SPLIT", "word": "DELTA_LENGTH_BYTE_ARRAY"},
]:
    options = {"use_dictionary": False, "column_encoding": encodings, "store_schema": False}
    with_arrow(f"pyarrow, {encodings['word']}", BASIC, **options)
with_arrow("pyarrow, a factor in row groups", {"grade": (grades, factor(GRADES, LEVELS, True))}, row_group_size=2)
NO_ROWS = {"x": (pa.array([], pa.float64()), numbers([])), "word": (pa.array([], pa.string()), text([]))}
with_arrow("pyarrow, no rows", NO_ROWS)
schema = pa.schema({key: array.type for key, (array, _) in NO_ROWS.items()})
record("pyarrow, no row groups", lambda path: pq.ParquetWriter(path, schema).close(), {"x": numbers([]), "word": text([])})

integers = {}
for bits in [8, 16, 32, 64]:
    for prefix, values in [("int", [-(2 ** (bits - 1)), None, 2 ** (bits - 1) - 1]), ("uint", [0, None, 2**bits - 1])]:
        integers[f"{prefix}{bits}"] = (pa.array(values, f"{prefix}{bits}"), (text if bits == 64 else numbers)(values))
integers["float16"] = (pa.array([1.5, None, -65504.0]).cast(pa.float16()), numbers([1.5, None, -65504]))
integers["float32"] = (pa.array([0.1, None, -3], pa.float32()), numbers([0.10000000149011612, None, -3]))
integers["nothing"] = (pa.nulls(3), numbers([None] * 3))
with_arrow("pyarrow, every width", integers, ["int64", "uint64"], store_schema=False)

decimals = {}
for precision, scale, digits in [
    (9, 2, ["1234567.89", "-0.07"]),
    (18, 4, ["90071992547409.9350", "-0.0001"]),
    (38, 25, ["0.1000000000000000055511151", "-9007199254740.9930000000000000000000001"]),
    (60, 3, ["9007199254740993.001", "-281474976710.656"]),
    (38, 0, ["12345678901234567890123", "-7"]),
    (20, 0, ["-281474976710657", "140737488355328"]),
]:
    values = [Decimal(digits[0]), None, Decimal(digits[1])]
    array = pa.array(values, (pa.decimal256 if precision > 38 else pa.decimal128)(precision, scale))
    decimals[f"d{precision}_{scale}"] = (array, (text if (precision, scale) == (38, 0) else numbers)(values))
with_arrow("pyarrow, decimals", decimals, ["d38_0"], store_schema=False)
with_arrow("pyarrow, decimals as integers", decimals, ["d38_0"], store_decimal_as_integer=True, store_schema=False)

times = {"day": (pa.array(DAYS), dates(DAYS, True))}
for unit in ["ms", "us", "ns"]:
    times[f"local_{unit}"] = (pa.array(TIMES, pa.timestamp(unit)), dates(TIMES, True))
times["instant"] = (pa.array(TIMES, pa.timestamp("us")).cast(pa.timestamp("us", "Europe/Berlin")), dates(TIMES, False))
SECONDS = [0, 1.5, None, 3600, 86399]
ticks = [None if s is None else int(1000 * s) for s in SECONDS]
times["clock"] = (pa.array(ticks, pa.time32("ms")), numbers(SECONDS))
times["span"] = (pa.array(ticks, pa.duration("ms")), numbers(SECONDS))
with_arrow("pyarrow, times", times)
INT96 = {"at": (pa.array(TIMES, pa.timestamp("ns")), dates(TIMES, False))}
with_arrow("pyarrow, INT96", INT96, use_deprecated_int96_timestamps=True, store_schema=False)

with_arrow(
    "pyarrow, nested columns",
    {
        "tags": (pa.array([[1, 2], None]), None),
        "point": (pa.array([{"a": 1, "b": "x"}, None]), None),
        "x": (pa.array([1.5, 2.5]), numbers([1.5, 2.5])),
        "blob": (pa.array([b"ab", b"\xff"]), None),
        "grade": (grades[:2], factor(GRADES[:2], LEVELS, True)),
    },
    ["tags", "point", "blob"],
)

# fastparquet cannot write pandas's newer type of strings.
pd.options.future.infer_string = False
frame = pd.DataFrame({"x": X, "grade": pd.Categorical(GRADES, LEVELS), "at": TIMES}, index=list("edcba"))
FROM_PANDAS = {"x": numbers(X), "grade": factor(GRADES, LEVELS), "at": dates(TIMES, True)}
record("pandas, an index of text", frame.to_parquet, {"row.names": text("edcba"), **FROM_PANDAS})
record("pandas, an index of numbers", frame.set_axis([9, 4, 2, 1, 7]).to_parquet, FROM_PANDAS)
coded = pd.DataFrame({"cyl": pd.Categorical([8, 4, 8])})
record("pandas, a categorical of numbers", coded.to_parquet, {"cyl": numbers([8, 4, 8])}, ["cyl"])
record("fastparquet", lambda path: frame.to_parquet(path, engine="fastparquet", index=False), FROM_PANDAS)

polars = pl.DataFrame({"x": X, "word": WORDS, "day": DAYS, "grade": pl.Series(GRADES, dtype=pl.Enum(LEVELS))})
FROM_POLARS = {"x": numbers(X), "word": text(WORDS), "day": dates(DAYS, True), "grade": factor(GRADES, LEVELS, True)}
record("polars", lambda path: polars.write_parquet(path, row_group_size=3), FROM_POLARS)

duckdb.sql("set autoinstall_known_extensions = false")
KEY = uuid.UUID("123e4567-e89b-12d3-a456-426614174000")
QUERY = f"""
    select * from (values
        (1.25::decimal(6, 2), 'a', true, '2024-02-29'::date, '2024-01-01 01:00:00+01'::timestamptz, '{KEY}'::uuid, interval 1 day),
        (null, null, null, 'infinity'::date, null, null, null)
    ) t(price, word, truth, day, moment, id, span)"""
FROM_DUCKDB = {
    "price": numbers([1.25, None]),
    "word": text(["a", None]),
    "truth": text(["TRUE", None]),
    "day": dates([DAYS[0], None], True),
    "moment": dates([dt.datetime(2024, 1, 1), None], False),
    "id": text([KEY, None]),
}
for version in ["v1", "v2"]:
    copy = f"copy ({QUERY}) to '%s' (format parquet, parquet_version {version})"
    record(f"DuckDB, {version}", lambda path: duckdb.sql(copy % path), FROM_DUCKDB, ["span", "day"])


class PlainKeys(encryption.KmsClient):
    def wrap_key(self, key, _):
        return base64.b64encode(key)


def encrypted(plain_footer):
    settings = encryption.EncryptionConfiguration("footer", column_keys={"column": ["word"]}, plaintext_footer=plain_footer)
    factory = encryption.CryptoFactory(lambda _: PlainKeys())
    return {"encryption_properties": factory.file_encryption_properties(encryption.KmsConnectionConfig(), settings)}


with_arrow("pyarrow, an encrypted column", {"x": BASIC["x"], "word": (BASIC["word"][0], None)}, ["word"], **encrypted(True))
record("encrypted", lambda path: pq.write_table(pa.table({"word": WORDS}), path, **encrypted(False)), None)

IN_R = """
arrow::write_parquet(data.frame(
  n = c(3L, NA, -1L), truth = c(TRUE, NA, FALSE), word = c("b", NA, "a"),
  side = factor(c("right", NA, "left"), c("right", "none", "left")), size = ordered(c("S", "L", NA), c("S", "M", "L")),
  day = as.Date(c("2024-02-29", NA, "1969-12-31")), at = as.POSIXct(c("2024-01-01 01:00", NA, NA), tz = "Europe/Berlin"),
  span = as.difftime(c(1, 2, NA), units = "mins")
), commandArgs(TRUE))"""
record(
    "R",
    lambda path: subprocess.run([RSCRIPT, "-e", IN_R.replace("\n", " "), path], check=True),
    {
        "n": numbers([3, None, -1]),
        "truth": text(["TRUE", None, "FALSE"]),
        "word": text(["b", None, "a"]),
        "side": factor(["right", None, "left"], ["right", "none", "left"]),
        "size": factor(["S", "L", None], ["S", "M", "L"], True),
        "day": dates([DAYS[0], None, DAYS[1]], True),
        "at": dates([dt.datetime(2024, 1, 1), None, None], False),
        "span": numbers([60, 120, None]),
    },
)

NO_ROWS_IN_R = 'arrow::write_parquet(data.frame(side = factor(character(), c("right", "left"))), commandArgs(TRUE))'
record("R, no rows", lambda path: subprocess.run([RSCRIPT, "-e", NO_ROWS_IN_R, path], check=True), {"side": factor([], [])})

with open(os.path.join(HERE, "parquet.json"), "w") as out:
    lines = [f"{json.dumps(name)}: {json.dumps(case, ensure_ascii=False)}" for name, case in cases.items()]
    out.write("{\n" + ",\n".join(lines) + "\n}\n")
