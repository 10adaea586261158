# Records glm with the quasi and negative binomial families, and MASS::glm.nb, on random data:
# Rscript test/reference/models/counts.R [count] [first seed]

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
given <- as.integer(commandArgs(TRUE))
seeds <- seq(c(given[-1], 1)[1], length.out = c(given, 28)[1])
options(width = 80, useFancyQuotes = TRUE)
library(MASS)
source(file.path(here, "../json.R"))

# What fails or warns is left out.
quietly <- function(value) tryCatch(suppressMessages(value), error = function(e) NULL, warning = function(w) NULL)

random_problem <- function(seed, draw) {
  set.seed(seed)
  n <- sample(if (seed > 100) c(12, 40, 150, 1200) else c(30, 50), 1)
  data <- data.frame(
    x = round(rnorm(n), 2), z = round(runif(n), 2), g = sample(rep_len(letters[1:3], n)), t = round(runif(n, 0.5, 2), 1),
    w = sample(c(0, 1, 1, 2, 3, 0.5), n, TRUE)
  )
  data$y <- draw(exp(0.3 * data$x + 0.4 * (data$g == "b")))
  if (runif(1) < 0.3) data$y[sample(n, 2)] <- NA
  formula <- sample(c("y ~ x + g", "y ~ x * g", "y ~ x + z + offset(log(t))", "y ~ 0 + g + x", "y ~ x + I(2 * x) + z"), 1)
  list(formula = formula, data = data, weights = if (runif(1) < 0.4) data$w)
}

results_of <- function(fit) {
  table <- suppressWarnings(anova(fit, test = "Chisq"))
  list(
    coefficients = vec(coef(fit)), se = vec(suppressWarnings(coef(summary(fit)))[, 2][names(coef(fit))]), deviance = deviance(fit),
    nullDeviance = fit$null.deviance, dispersion = suppressWarnings(summary(fit)$dispersion), aic = AIC(fit), bic = BIC(fit),
    logLik = as.numeric(logLik(fit)), residuals = vec(head(residuals(fit))), residualDeviances = vec(table[["Resid. Dev"]])
  )
}

case_of <- function(problem, options, expected) list(
  formula = problem$formula, data = lapply(problem$data, vec), options = c(options, if (!is.null(problem$weights)) list(weights = "w")),
  expected = Filter(length, expected)
)

family_case <- function(seed) {
  variance <- c("constant", "mu(1-mu)", "mu", "mu^2", "mu^3", NA, NA)[seed %% 7 + 1]
  problem <- random_problem(seed, function(mean) {
    n <- length(mean)
    if (is.na(variance) || variance == "mu") return(rnbinom(n, mu = 6 * mean, size = 3) / sample(c(1, 1, 1, 4), 1))
    if (variance == "mu(1-mu)") return(rbinom(n, 8, mean / (1 + mean)) / 8)
    round(rgamma(n, 9, 3 / mean), 2) * (variance != "mu^2" | runif(n) > 0.03)
  })
  link <- sample(if (variance %in% "mu(1-mu)") c("logit", "probit", "cloglog") else c("log", "log", "sqrt", "identity"), 1)
  options <- if (is.na(variance)) list(family = "negative.binomial", link = link, theta = signif(exp(runif(1, -1, 8)), 6))
  else list(family = "quasi", link = link, variance = variance)
  fit <- quietly(do.call(glm, list(formula(problem$formula), do.call(options$family, options[-1]), problem$data, problem$weights)))
  expected <- if (!is.null(fit)) quietly(c(results_of(fit), iterations = fit$iter))
  if (!is.null(expected)) case_of(problem, options, expected)
}

theta_case <- function(seed) {
  problem <- random_problem(seed, function(mean) {
    rnbinom(length(mean), mu = sample(c(0.7, 5, 40, 1e5), 1) * mean, size = exp(runif(1, -2, 4)))
  })
  link <- sample(c("log", "log", "log", "sqrt", "identity"), 1)
  # Converged further than by default, so that a difference is not MASS's own error.
  control <- glm.control(1e-12, 200)
  fit_of <- function(formula) do.call(glm.nb, list(formula, problem$data, weights = problem$weights, link = as.name(link), control = control))
  fit <- quietly(fit_of(formula(problem$formula)))
  # Beyond that, MASS has stopped by accident on the way to infinity.
  expected <- if (!is.null(fit) && fit$theta < 1e6) quietly(results_of(fit))
  if (is.null(expected)) return(NULL)
  bounds <- if (fit$rank == length(coef(fit))) quietly(confint(fit))
  comparison <- quietly(anova(fit_of(update(formula(problem$formula), . ~ . - x - x:g - I(2 * x))), fit))
  dropped <- quietly(drop1(fit, test = "Chisq"))
  chosen <- if (is.null(problem$weights)) quietly(step(fit, trace = 0))
  printed <- suppressWarnings(capture.output(summary(fit)))
  case_of(problem, list(link = link), c(expected, list(
    theta = fit$theta, thetaSe = fit$SE.theta, lower = if (length(bounds)) vec(bounds[, 1]), upper = if (length(bounds)) vec(bounds[, 2]),
    comparison = if (length(comparison)) list(df = comparison[2, 6], statistic = comparison[2, 7]),
    dropped = if (length(dropped)) list(aic = vec(dropped$AIC), statistic = vec(ifelse(dropped$Df > 0, dropped$LRT, NA))),
    chosen = if (length(chosen)) list(names = vec(as.character(names(coef(chosen)))), theta = chosen$theta),
    ending = paste(tail(printed, 4), collapse = "\n")
  )))
}

cases <- function(make) Filter(length, setNames(lapply(seeds, make), paste("seed", seeds)))
record("families", cases(family_case))
record("negative-binomial", cases(theta_case))
