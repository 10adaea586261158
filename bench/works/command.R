# Reads a file with read.csv, fread or read_parquet, fits y on its other columns, and prints the estimates and their standard errors.

arguments <- commandArgs(trailingOnly = TRUE)
threads <- as.integer(Sys.getenv("OPENBLAS_NUM_THREADS"))
data <- if (arguments[1] == "fread") {
  data.table::fread(arguments[2], nThread = threads, showProgress = FALSE)
} else if (arguments[1] == "read_parquet") {
  arrow::set_cpu_count(threads)
  arrow::read_parquet(arguments[2])
} else {
  # Without the classes, read.csv first makes a string of every cell, and takes several times as long.
  read.csv(arguments[2], colClasses = "numeric")
}
cat(sprintf("%.17g", coef(summary(lm(y ~ ., data)))[, 1:2]))
