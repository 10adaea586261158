thin_svd <- function(a, b) {
  list(run = function() La.svd(a), answer = function(s) list(values = s$d, image = drop(s$u %*% (s$vt %*% b))))
}

symmetric_eigen <- function(a, b) {
  answer <- function(e) {
    list(values = sort(e$values), image = drop(e$vectors %*% (abs(e$values) * crossprod(e$vectors, b))))
  }
  list(run = function() eigen(a, symmetric = TRUE), answer = answer)
}

general_eigen <- function(a, b) {
  answer <- function(e) {
    weights <- Re(e$values) * crossprod(Conj(e$vectors), b)
    list(real = sort(Re(e$values)), imaginary = sort(Im(e$values)), image = Re(drop(e$vectors %*% weights)))
  }
  list(run = function() eigen(a, symmetric = FALSE), answer = answer)
}
