"""Records one small table as several programs save a workbook, each gzipped and in base64.

Needs pandas, openpyxl, XlsxWriter, LibreOffice, and Rscript with writexl and openxlsx.
"""
import base64
import datetime
import gzip
import json
import pathlib
import subprocess
import tempfile

import openpyxl
import pandas
import xlsxwriter

NAMES = ["day", "town", "price", "share", "open"]
ROWS = [
    [datetime.datetime(2024, 2, 29), "Zürich", 1200.5, 0.125, True],
    [datetime.datetime(2024, 3, 1, 9, 30), 'a, "b"', -35, None, False],
    [None, None, 1.234, 1e-20, None],
]
R_SCRIPT = """
table <- data.frame(
  day = as.POSIXct(c("2024-02-29 00:00", "2024-03-01 09:30", NA), tz = "UTC"), town = c("Z\\u00fcrich", 'a, "b"', NA),
  price = c(1200.5, -35, 1.234), share = c(0.125, NA, 1e-20), open = c(TRUE, FALSE, NA))
writexl::write_xlsx(table, "writexl.xlsx")
openxlsx::write.xlsx(table, "openxlsx.xlsx")
"""


def with_openpyxl(path, formula=None, **settings):
    book = openpyxl.Workbook(iso_dates=settings.get("iso_dates", False))
    book.epoch = settings.get("epoch", book.epoch)
    sheet = book.active
    sheet.append(["Prices, as of March"])
    sheet.merge_cells("A1:E1")
    sheet.append([])
    sheet.append(NAMES + ["twice"] * bool(formula))
    for line, row in enumerate(ROWS, 4):
        sheet.append(row + [f"=2*C{line}"] * bool(formula))
        sheet.cell(line, 3).number_format = '"$"#,##0.00;[Red]("$"#,##0.00)'
        sheet.cell(line, 4).number_format = "0%"
    book.save(path)


with tempfile.TemporaryDirectory() as name:
    folder = pathlib.Path(name)
    pandas.DataFrame(ROWS, columns=NAMES).to_excel(folder / "pandas.xlsx", engine="openpyxl")
    with_openpyxl(folder / "openpyxl 1904.xlsx", epoch=openpyxl.utils.datetime.CALENDAR_MAC_1904)
    with_openpyxl(folder / "openpyxl ISO dates.xlsx", iso_dates=True)
    with_openpyxl(folder / "openpyxl formulas.xlsx", formula=True)
    with xlsxwriter.Workbook(folder / "XlsxWriter formulas.xlsx", {"constant_memory": True, "default_date_format": "d mmm yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, NAMES + ["twice"])
        for line, row in enumerate(ROWS, 2):
            sheet.write_row(line - 1, 0, row + [f"=2*C{line}"])
    subprocess.run(["soffice", "--headless", "--convert-to", "xlsx", "--outdir", "saved", "openpyxl formulas.xlsx"], cwd=folder, check=True)
    (folder / "saved/openpyxl formulas.xlsx").rename(folder / "LibreOffice formulas.xlsx")
    subprocess.run(["soffice", "--headless", "--convert-to", "xls", "pandas.xlsx"], cwd=folder, check=True)
    subprocess.run(["Rscript", "-e", R_SCRIPT], cwd=folder, check=True)
    files = {path.name: base64.b64encode(gzip.compress(path.read_bytes(), mtime=0)).decode() for path in sorted(folder.glob("*.*"))}

pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(files, indent=2) + "\n")
