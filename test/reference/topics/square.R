general <- function(a) {
  b <- integers(nrow(a), 2, seed = 5)
  logDet <- determinant(a)
  list(
    a = a, b = b, solve = solve(a, b), inverse = solve(a), det = det(a),
    logDet = list(modulus = as.vector(logDet$modulus), sign = logDet$sign), rcond = rcond(a)
  )
}
definite <- function(a) c(general(a), list(chol = chol(a)))
pseudo <- function(a) list(a = a, ginv = MASS::ginv(a))

record("square", list(
  "integers" = general(integers(6, 6, seed = 6)),
  "a permutation" = general(diag(4)[c(2, 3, 4, 1), ]),
  "a tiny leading cell" = general(rows(c(1e-20, 1), c(1, 1))),
  "one cell" = general(matrix(-4))
))

record("definite", list(
  "the correlations of swiss" = definite(cells(cor(swiss))),
  "the covariances of trees" = definite(cells(cov(trees))),
  "one cell" = definite(matrix(9))
))

record("pseudo-inverse", list(
  "a tall matrix" = pseudo(integers(6, 3, seed = 7)),
  "a wide matrix of rank 2" = pseudo(integers(4, 2, seed = 8) %*% integers(2, 6, seed = 9)),
  "a singular value just kept" = pseudo(diag(c(1, 1e-7))),
  "a singular value just dropped" = pseudo(diag(c(1, 1e-9))),
  "zeros" = pseudo(matrix(0, 2, 3))
))
