lm_fit <- function(x, y) {
  list(run = function() .lm.fit(x, y), answer = function(fit) fit[c("coefficients", "residuals")])
}

fast_lm_pure <- function(x, y, method = 0L) {
  list(
    run = function() RcppEigen::fastLmPure(x, y, method),
    answer = function(fit) fit[c("coefficients", "se", "residuals")]
  )
}

fast_lm_llt <- function(x, y) fast_lm_pure(x, y, 2L)
