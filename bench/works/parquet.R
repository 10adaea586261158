sums <- function() {
  run <- function() arrow::read_parquet("data.parquet")
  # Each cell times its row's number, so that a wrong or misplaced one changes the sum.
  answer <- function(table) {
    table$group <- as.integer(sub("g", "", table$group))
    list(sums = colSums(as.matrix(table) * seq_len(nrow(table)), na.rm = TRUE))
  }
  list(run = run, answer = answer)
}
