# Both give the standard errors, and the concordance with its own.
cox_fit <- function(...) {
  data <- data.frame(...)
  # The arguments come in the order of their files' names, where x10 precedes x2.
  data <- data[c("time", "event", paste0("x", seq_len(ncol(data) - 2)))]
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
