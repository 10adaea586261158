singular <- function(x) {
  result <- svd(x)
  list(x = x, d = vec(result$d), u = result$u, v = result$v)
}
symmetric <- function(a) {
  result <- eigen(a, symmetric = TRUE)
  list(a = a, values = vec(result$values), vectors = result$vectors)
}
general <- function(a) {
  values <- eigen(a, only.values = TRUE)$values
  list(a = a, complex = is.complex(values), re = vec(Re(values)), im = vec(Im(values)))
}

record("svd", list(
  "trees" = singular(cells(head(trees, 10))),
  "a square matrix" = singular(integers(5, 5, seed = 10)),
  "a wide matrix" = singular(integers(3, 7, seed = 11)),
  "one row" = singular(rows(c(3, -4, 12)))
))

indefinite <- integers(6, 6, seed = 12)
record("eigen-symmetric", list(
  "the correlations of swiss" = symmetric(cells(cor(swiss))),
  "an indefinite matrix" = symmetric(indefinite + t(indefinite))
))

units <- 2^c(0, 30, -30, 60, -60)
record("eigen-general", list(
  "integers" = general(integers(7, 7, seed = 13)),
  "a Markov chain" = general(rows(c(0.9, 0.075, 0.025), c(0.15, 0.8, 0.05), c(0.25, 0.25, 0.5))),
  "a Leslie matrix" = general(rows(c(0, 1.5, 2.2, 0.4), c(0.6, 0, 0, 0), c(0, 0.7, 0, 0), c(0, 0, 0.3, 0))),
  "a triangle" = general(rows(c(2, 7, 1), c(0, -5, 3), c(0, 0, 4))),
  "a matrix that needs balancing" = general(integers(5, 5, seed = 14) * outer(units, 1 / units))
))
