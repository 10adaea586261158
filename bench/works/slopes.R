average_slopes <- function(x, price, plan, bought) {
  data <- data.frame(x, price, plan = factor(plan), bought)
  model <- glm(bought ~ x * plan + log(price), binomial, data)
  list(
    run = function() marginaleffects::avg_slopes(model, newdata = data),
    answer = function(result) list(estimates = result$estimate, se = result$std.error)
  )
}
