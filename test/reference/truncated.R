# RSpectra on random sparse matrices with small integer entries. The arguments are the number of each kind and the seed.
arguments <- as.integer(commandArgs(TRUE))
count <- if (length(arguments) > 0) arguments[1] else 8
set.seed(if (length(arguments) > 1) arguments[2] else 1)
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "json.R"))

entries <- function(rows, cols) {
  n <- 3 * max(rows, cols)
  list(row = sample(rows, n, TRUE) - 1, col = c(seq_len(cols), sample(cols, n - cols, TRUE)) - 1, value = sample(9, n, TRUE))
}
assemble <- function(e, rows, cols) Matrix::sparseMatrix(e$row, e$col, x = e$value, dims = c(rows, cols), index1 = FALSE)
sizes <- function(vectors) vec(colSums(abs(vectors)))

of_eigs <- function(i) {
  n <- sample(80:150, 1)
  k <- sample(6, 1)
  e <- entries(n, n)
  a <- assemble(e, n, n)
  options <- list(list(which = "LM"), list(which = "LA"), list(which = "SA"), list(sigma = 7.25))[[1 + i %% 4]]
  found <- do.call(RSpectra::eigs_sym, c(list(a + Matrix::t(a), k, opts = list(tol = 1e-13)), options))
  ranks <- order(-found$values)
  list(rows = n, cols = n, entries = e, k = k, options = options, values = vec(found$values[ranks]),
       sizes = sizes(found$vectors[, ranks, drop = FALSE]))
}

of_svds <- function(i) {
  shape <- sample(80:200, 2)
  k <- sample(6, 1)
  e <- entries(shape[1], shape[2])
  options <- list(center = i %% 2 == 1, scale = i %% 4 == 1)
  a <- scale(as.matrix(assemble(e, shape[1], shape[2])), options$center, options$scale)
  found <- RSpectra::svds(a, k, opts = list(tol = 1e-13))
  list(rows = shape[1], cols = shape[2], entries = e, k = k, options = options, d = vec(found$d), sizes = sizes(found$v))
}

record("truncated", list(eigs = lapply(seq_len(count), of_eigs), svds = lapply(seq_len(count), of_svds)))
