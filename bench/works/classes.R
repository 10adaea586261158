survey_of <- function(x, group, response) {
  colnames(x) <- paste0("x", seq_len(ncol(x)))
  data.frame(x, group = factor(group), y = factor(response))
}

# Both run at their default tolerances, and without the Hessian that standard errors would need. Ours always has it.
multinom_fit <- function(x, group, choice, rating) {
  data <- survey_of(x, group, choice)
  list(
    run = function() nnet::multinom(y ~ ., data, trace = FALSE),
    answer = function(fit) list(coefficients = as.vector(t(coef(fit))), deviance = deviance(fit))
  )
}

polr_fit <- function(x, group, choice, rating) {
  data <- survey_of(x, group, rating)
  list(
    run = function() MASS::polr(y ~ ., data),
    answer = function(fit) list(coefficients = c(coef(fit), fit$zeta), deviance = deviance(fit))
  )
}
