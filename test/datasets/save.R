# Saves every data frame of three packages in the folder that is given, with its values in expected.json.
folder <- commandArgs(trailingOnly = TRUE)[1]

describe <- function(x) {
  if (is.numeric(x)) return(list(kind = "numbers", cells = I(ifelse(is.na(x), NA, sprintf("%.17g", as.double(x))))))
  kind <- if (is.factor(x)) "factor" else if (inherits(x, c("Date", "POSIXct"))) "dates" else "text"
  times <- if (kind == "dates") 1000 * as.numeric(as.POSIXct(x)) else numeric()
  list(kind = kind, cells = I(as.character(x)), levels = I(as.character(levels(x))), ordered = is.ordered(x), times = I(times))
}

expected <- list()
for (package in c("datasets", "MASS", "carData")) {
  for (item in data(package = package)$results[, "Item"]) {
    name <- sub(" .*", "", item)
    frame <- getExportedValue(package, name)
    if (!is.data.frame(frame)) next
    stem <- file.path(folder, paste(package, name, sep = "-"))
    write.csv(frame, paste0(stem, ".csv"), fileEncoding = "UTF-8")
    write.csv2(frame, paste0(stem, "-2.csv"), fileEncoding = "UTF-8")
    arrow::write_parquet(frame, paste0(stem, ".parquet"))
    expected[[basename(stem)]] <- list(rowNames = I(row.names(frame)), columns = lapply(frame, describe))
  }
}
jsonlite::write_json(expected, file.path(folder, "expected.json"), auto_unbox = TRUE, na = "null", digits = NA)
