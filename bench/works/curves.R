customers <- function(days, left, plan) data.frame(days, left, plan = factor(plan))

kaplan_meier <- function(days, left, plan) {
  data <- customers(days, left, plan)
  list(
    run = function() survival::survfit(survival::Surv(days, left) ~ plan, data),
    answer = function(fit) list(atRisk = fit$n.risk, survival = fit$surv, lower = fit$lower, upper = fit$upper)
  )
}

log_rank <- function(days, left, plan) {
  data <- customers(days, left, plan)
  list(
    run = function() survival::survdiff(survival::Surv(days, left) ~ plan, data),
    answer = function(test) list(statistic = test$chisq, expected = test$exp)
  )
}
