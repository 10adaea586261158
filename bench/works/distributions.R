base_pt <- function(t, df) {
  list(run = function() pt(t, df), answer = function(p) list(p = p))
}

base_qgamma <- function(p, shape) {
  list(run = function() qgamma(p, shape), answer = function(x) list(x = x))
}
