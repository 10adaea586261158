data_of <- function(x, group, response) data.frame(x, group = factor(group), y = response)

summary_answer <- function(result) list(coefficients = result$coefficients[, 1], se = result$coefficients[, 2])

lm_summary <- function(x, group, y, z) {
  data <- data_of(x, group, y)
  list(run = function() summary(lm(y ~ ., data)), answer = summary_answer)
}

lm_alone <- function(x, group, y, z) {
  data <- data_of(x, group, y)
  list(run = function() lm(y ~ ., data), answer = function(fit) fit["coefficients"])
}

logistic <- function(x, group, y, z) {
  data <- data_of(x, group, z)
  list(
    run = function() glm(y ~ ., binomial, data),
    answer = function(fit) c(summary_answer(summary(fit)), iterations = fit$iter)
  )
}

small_summaries <- function(mpg, wt, cyl) {
  data <- data.frame(mpg, wt, cyl)
  run <- function() {
    for (k in 1:1000) result <- summary(lm(mpg ~ wt + factor(cyl), data))
    result
  }
  list(run = run, answer = summary_answer)
}
