thin_svd <- function(a, b) {
  list(run = function() La.svd(a), answer = function(s) list(values = s$d, image = drop(s$u %*% (s$vt %*% b))))
}

symmetric_eigen <- function(a, b) {
  answer <- function(e) {
    list(values = sort(e$values), image = drop(e$vectors %*% (abs(e$values) * crossprod(e$vectors, b))))
  }
  list(run = function() eigen(a, symmetric = TRUE), answer = answer)
}
