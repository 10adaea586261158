lm_fit <- function(x, y) {
  list(run = function() lm.fit(x, y), answer = function(fit) fit[c("coefficients", "residuals")])
}

fast_lm_pure <- function(x, y) {
  list(
    run = function() RcppEigen::fastLmPure(x, y, method = 0L),
    answer = function(fit) fit[c("coefficients", "se", "residuals")]
  )
}
