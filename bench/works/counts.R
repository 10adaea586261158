negative_binomial <- function(x, group, y) {
  colnames(x) <- paste0("x", seq_len(ncol(x)))
  data <- data.frame(x, group = factor(group), y)
  list(
    run = function() MASS::glm.nb(y ~ ., data),
    answer = function(fit) list(coefficients = coef(fit), se = sqrt(diag(vcov(fit))), theta = fit$theta)
  )
}
