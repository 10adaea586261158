data_of <- function(x, group, response) {
  colnames(x) <- paste0("x", seq_len(ncol(x)))
  data.frame(x, group = factor(group), y = response)
}

summary_answer <- function(result) list(coefficients = result$coefficients[, 1], se = result$coefficients[, 2])

slopes_answer <- function(result) list(slopes = result$coeftable[, 1], slopeSe = result$coeftable[, 2])

# By itself fixest takes half the cores.
use_fixest <- function() fixest::setFixest_nthreads(as.integer(Sys.getenv("OMP_NUM_THREADS")))

absorbing <- function(x) as.formula(paste("y ~", paste0("x", seq_len(ncol(x)), collapse = " + "), "| group"))

lm_summary <- function(x, group, y, z) {
  data <- data_of(x, group, y)
  list(run = function() summary(lm(y ~ ., data)), answer = summary_answer)
}

feols_summary <- function(x, group, y, z) {
  use_fixest()
  data <- data_of(x, group, y)
  formula <- absorbing(x)
  list(run = function() summary(fixest::feols(formula, data, vcov = "iid")), answer = slopes_answer)
}

clustered_lm <- function(x, group, y, z, user) {
  data <- data_of(x, group, y)
  run <- function() {
    fit <- lm(y ~ ., data)
    list(coefficients = coef(fit), se = sqrt(diag(sandwich::vcovCL(fit, cluster = user))))
  }
  list(run = run, answer = identity)
}

clustered_feols <- function(x, group, y, z, user) {
  use_fixest()
  data <- cbind(data_of(x, group, y), user = user)
  formula <- absorbing(x)
  list(run = function() summary(fixest::feols(formula, data, cluster = ~user)), answer = slopes_answer)
}

logistic <- function(x, group, y, z) {
  data <- data_of(x, group, z)
  list(
    run = function() glm(y ~ ., binomial, data),
    answer = function(fit) c(summary_answer(summary(fit)), iterations = fit$iter)
  )
}

absorbed_fit <- function(x, data) {
  use_fixest()
  formula <- absorbing(x)
  # glm has no correction for small samples.
  function() fixest::feglm(formula, data, binomial, vcov = "iid", ssc = fixest::ssc(K.adj = FALSE))
}

absorbed_logistic <- function(x, group, y, z) list(run = absorbed_fit(x, data_of(x, group, z)), answer = slopes_answer)

absorbed_scores <- function(x, group, y, z) {
  data <- data_of(x, group, z)
  fit <- absorbed_fit(x, data)
  list(run = function() predict(fit(), data), answer = function(predictions) list(predictions = predictions))
}

deviance_of <- function(fit) list(run = fit, answer = function(result) list(deviance = deviance(result)))

lm_deviance <- function(x, group, y, z) deviance_of(function() lm(y ~ ., data_of(x, group, y)))

logistic_deviance <- function(x, group, y, z) deviance_of(function() glm(y ~ ., binomial, data_of(x, group, z)))

learning_deviance <- function(x, group, y, z) {
  formula <- y ~ . + splines::ns(x1, df = 5) + poly(x2, 3) + log(abs(x3)) + cut(x4, 4) + scale(x5):x6 - x1 - x2
  deviance_of(function() lm(formula, data_of(x, group, y), subset = x7 > -2))
}

repeated <- function(fit) {
  function() {
    for (k in 1:1000) result <- summary(fit())
    result
  }
}

small_summaries <- function(mpg, wt, cyl) {
  data <- data.frame(mpg, wt, cyl)
  list(run = repeated(function() lm(mpg ~ wt + factor(cyl), data)), answer = summary_answer)
}

small_feols <- function(mpg, wt, cyl) {
  use_fixest()
  data <- data.frame(mpg, wt, cyl)
  answer <- function(result) summary_answer(list(coefficients = result$coeftable))
  list(run = repeated(function() fixest::feols(mpg ~ wt + factor(cyl), data, vcov = "iid")), answer = answer)
}
