# By default R first scans the operands for NaN.
options(matprod = "blas")

answer <- function(product) list(product = product)

product <- function(a, b) list(run = function() a %*% b, answer = answer)

cross_product <- function(x) list(run = function() crossprod(x), answer = answer)
