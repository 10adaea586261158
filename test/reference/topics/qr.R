case <- function(x, tol = 1e-7) {
  y <- as.vector(integers(nrow(x), 1, seed = 1))
  fit <- qr(x, tol = tol)
  list(
    x = x, y = y, tol = tol, rank = fit$rank, pivot = vec(fit$pivot - 1), Q = qr.Q(fit), R = qr.R(fit),
    coef = vec(qr.coef(fit, y)), fitted = vec(qr.fitted(fit, y)), resid = vec(qr.resid(fit, y))
  )
}

a <- integers(9, 4, seed = 2)
nearly <- cbind(a[, 1:2], a[, 1] + a[, 2] + 1e-4 * a[, 3], a[, 4])

record("qr", list(
  "stackloss" = case(cells(cbind(1, stack.x))),
  "a square matrix" = case(integers(5, 5, seed = 3)),
  "a wide matrix" = case(integers(3, 6, seed = 4)),
  "an upper triangle" = case(rows(c(2, 1, 3), c(0, -4, 1), c(0, 0, 5))),
  "a zero in the corner" = case(rows(c(0, 1), c(3, 1), c(4, 2))),
  "a sum of earlier columns" = case(cbind(a[, 1:2], a[, 1] + a[, 2], a[, 3:4])),
  "two dependent columns" = case(cbind(a[, 1], 2 * a[, 1], a[, 2], a[, 2] - a[, 1], a[, 3])),
  "a leading column of zeros" = case(cbind(0, a[, 1:2])),
  "an intercept and every dummy" = case(cbind(1, dummies(gl(3, 3)), a[, 1])),
  "a wide matrix with a repeated column" = case(a[1:3, c(1, 1, 2, 3, 4)]),
  "columns in very different units" = case(a %*% diag(c(1e-9, 1e9, 1, 1e-12))),
  "a nearly dependent column" = case(nearly),
  "a nearly dependent column at a loose tolerance" = case(nearly, tol = 1e-3)
))
