cholesky <- function(a, b) list(run = function() chol(a), answer = function(upper) list(upper = upper))

pivoted_cholesky <- function(a, b) {
  answer <- function(upper) {
    pivot <- attr(upper, "pivot")
    list(solution = backsolve(upper, backsolve(upper, b[pivot], transpose = TRUE))[order(pivot)])
  }
  list(run = function() chol(a, pivot = TRUE), answer = answer)
}

qr_answer <- function(b) function(factors) list(solution = qr.coef(factors, b), diagonal = abs(diag(factors$qr)))

plain_qr <- function(a, b) list(run = function() qr(a), answer = qr_answer(b))

pivoted_qr <- function(a, b) list(run = function() qr(a, LAPACK = TRUE), answer = qr_answer(b))
