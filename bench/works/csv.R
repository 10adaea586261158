# Text stays as fread leaves it, which is quicker than making the factors that readCsv gives.
reading <- function(answer) {
  threads <- as.integer(Sys.getenv("OMP_NUM_THREADS"))
  run <- function() data.table::fread("data.csv", header = TRUE, nThread = threads, showProgress = FALSE)
  list(run = run, answer = answer)
}

numbers <- function() reading(function(table) list(cells = as.matrix(table)))

labels <- function() {
  reading(function(table) {
    places <- match(unlist(table, use.names = FALSE), c("red", "green", "blue", "grey"))
    list(sums = colSums(matrix(places, nrow(table)) * seq_len(nrow(table))))
  })
}
