# Writes rows of y and normal predictors with arrow's defaults. The arguments are the path, the rows and the columns.

arguments <- commandArgs(trailingOnly = TRUE)
rows <- as.numeric(arguments[2])
set.seed(1)
data <- list(y = rnorm(rows))
for (j in seq_len(as.integer(arguments[3]) - 1)) {
  x <- rnorm(rows)
  data$y <- data$y + rnorm(1) * x
  data[[paste0("x", j)]] <- x
}
arrow::write_parquet(list2DF(data), arguments[1])
