# Both give the standard errors, and the concordance with its own.
cox_fit <- function(...) {
  data <- data.frame(...)
  list(
    run = function() survival::coxph(survival::Surv(time, event) ~ ., data),
    answer = function(fit) {
      list(
        coefficients = unname(coef(fit)), se = sqrt(diag(fit$var)), deviance = -2 * fit$loglik[2],
        concordance = unname(fit$concordance[c("concordance", "std")])
      )
    }
  )
}
