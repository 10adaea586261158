logistic <- function(x1, x2, x3, group, y) {
  data <- data.frame(x1, x2, x3, group = factor(group), y)
  list(
    run = function() lme4::glmer(y ~ x1 + x2 + x3 + (1 | group), data, binomial),
    answer = function(fit) {
      list(coefficients = lme4::fixef(fit), sd = lme4::getME(fit, "theta"), logLik = as.numeric(logLik(fit)))
    }
  )
}
