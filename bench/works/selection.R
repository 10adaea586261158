backward_search <- function(x, y) {
  colnames(x) <- paste0("x", seq_len(ncol(x)))
  data <- data.frame(x, y = y)
  list(
    run = function() step(lm(y ~ ., data), trace = 0),
    answer = function(fit) list(coefficients = unname(coef(fit)), aic = fit$anova$AIC)
  )
}
