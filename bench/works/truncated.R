wanted <- 10
tolerance <- 1e-10

sizes_of <- function(vectors) colSums(abs(vectors))

triplets_answer <- function(found) list(d = found$d, u = sizes_of(found$u), v = sizes_of(found$v))

by_irlba <- function(a) {
  run <- function() {
    set.seed(1)
    irlba::irlba(a, wanted, tol = tolerance)
  }
  list(run = run, answer = triplets_answer)
}

by_svds <- function(a) {
  list(run = function() RSpectra::svds(a, wanted, opts = list(tol = tolerance)), answer = triplets_answer)
}

by_eigs_sym <- function(from, to, nodes) {
  a <- Matrix::sparseMatrix(c(from, to), c(to, from), x = 1, dims = c(nodes, nodes), index1 = FALSE)
  list(
    run = function() RSpectra::eigs_sym(a, wanted, which = "LA", opts = list(tol = tolerance)),
    answer = function(found) list(values = found$values, vectors = sizes_of(found$vectors))
  )
}
