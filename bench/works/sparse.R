suppressPackageStartupMessages(library(Matrix))

laplacian <- function(x) {
  side <- sqrt(length(x))
  line <- bandSparse(side, k = -1:1, diagonals = list(rep(-1, side - 1), rep(2, side), rep(-1, side - 1)))
  as(kronecker(Diagonal(side), line) + kronecker(line, Diagonal(side)), "CsparseMatrix")
}

product_answer <- function(y) list(product = as.vector(y))

product <- function(x) {
  a <- laplacian(x)
  list(run = function() a %*% x, answer = product_answer)
}

# The matrix is symmetric, so this is the same product, taken by rows.
cross_product <- function(x) {
  a <- laplacian(x)
  list(run = function() crossprod(a, x), answer = product_answer)
}

cholmod <- function(x, count, super) {
  a <- forceSymmetric(laplacian(x))
  run <- function() {
    for (k in seq_len(count)) {
      # Matrix keeps a factorisation in the matrix, and would only look it up the next time.
      attr(a, "factors") <- list()
      factors <- Cholesky(a, LDL = !super, super = super)
    }
    solve(factors, x, system = "A")
  }
  list(run = run, answer = function(solution) list(solution = as.vector(solution)))
}

supernodal <- function(x, count = 1) cholmod(x, count, TRUE)

simplicial <- function(x, count = 1) cholmod(x, count, FALSE)
