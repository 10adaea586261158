# Records lme4's glmer on random data: Rscript test/reference/mixed/generalized.R [count] [first seed] [folder]
# By default lme4 finds the modes so loosely that its deviance is off by up to 1e-3, either way. So both its default
# optimum and a tighter one are evaluated here with exact modes, and the better is recorded.

given <- commandArgs(TRUE)
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(here, "../json.R"))
if (length(given) > 2) here <- given[3]
seeds <- seq(as.integer(c(given[-1], 1)[1]), length.out = as.integer(c(given, 36)[1]))
suppressMessages(library(lme4))

quietly <- function(value) tryCatch(suppressWarnings(suppressMessages(value)), error = function(e) NULL)

FAMILIES <- list(
  binomial("logit"), poisson("log"), binomial("probit"), binomial("cloglog"), binomial("logit"), poisson("sqrt"),
  poisson("log"), binomial("cauchit"), poisson("identity"), binomial("logit"), binomial("log")
)
RANDOM <- c(
  "(1 | g)", "(1 + x | g)", "(1 | g) + (1 | h)", "(1 | g/h)", "(1 + x || g)", "(1 | g) + (1 | id)", "(1 | g)",
  "(1 + x | g) + (1 | h)", "(0 + x | g)", "(1 + x + z | g)"
)
FIXED <- c("x", "x + f", "x * z", "x + z + offset(t)", "0 + f + x", "x + I(2 * x) + z", "1")

random_problem <- function(seed) {
  set.seed(seed)
  family <- FAMILIES[[seed %% length(FAMILIES) + 1]]
  random <- RANDOM[seed %% length(RANDOM) + 1]
  is_wide <- seed > 100
  n <- sample(if (is_wide) c(40, 80, 200, 500) else c(60, 90), 1)
  groups <- sample(if (is_wide) c(3, 6, 12, n %/% 4) else c(8, 12), 1)
  data <- data.frame(
    x = round(rnorm(n), 2), z = round(runif(n), 2), f = sample(rep_len(letters[1:3], n)), t = round(runif(n, -0.2, 0.2), 1),
    g = sample(rep_len(seq_len(groups), n)), h = sample(rep_len(1:5, n)), id = seq_len(n)
  )
  effect <- function(codes, sds) rnorm(max(codes), sd = sample(sds, 1))[codes]
  signal <- with(data, 0.4 * x + 0.3 * (f == "b") + effect(g, c(0, 0.5, 1, if (is_wide) 2.5)) + effect(g, c(0, 0.6)) * x +
    effect(h, c(0, 0.5)) + effect(id, c(0, 0.4)))
  mean <- switch(paste(family$family, family$link),
    "poisson log" = exp(pmin(signal, 6) + sample(c(-1, 0.5, 3), 1)),
    "poisson sqrt" = (5 + signal / 2)^2,
    "poisson identity" = pmax(30 + 3 * signal, 1),
    "binomial log" = pmin(exp(-1.6 + signal / 5), 0.9),
    family$linkinv(signal - sample(0:1, 1))
  )
  form <- if (family$family == "poisson") "counts" else sample(c("cbind", "shares", if (!grepl("id", random)) rep("binary", 2)), 1)
  trials <- if (form == "binary") 1 else sample(1:12, n, TRUE)
  data$y <- if (form == "counts") rpois(n, mean) else rbinom(n, trials, mean)
  data$m <- trials - data$y
  weights <- if (form == "shares") trials else if (runif(1) < 0.25) sample(1:3, n, TRUE)
  response <- switch(form, cbind = "cbind(y, m)", shares = "I(y / (y + m))", "y")
  formula <- paste(response, "~", sample(FIXED, 1), "+", random)
  list(formula = formula, family = family, data = data[all.vars(formula(formula))], weights = weights)
}

# Laplace's approximation from its definition, with dense matrices and Fisher scoring from lme4's modes.
exact_deviance <- function(fit) {
  family <- family(fit)
  a <- as.matrix(getME(fit, "Z") %*% getME(fit, "Lambda"))
  fixed <- drop(getME(fit, "X") %*% fixef(fit)) + getME(fit, "offset")
  u <- getME(fit, "u")
  y <- getME(fit, "y")
  w <- weights(fit)
  for (iteration in 1:500) {
    eta <- fixed + drop(a %*% u)
    mu <- family$linkinv(eta)
    rate <- w * family$mu.eta(eta) / family$variance(mu)
    information <- crossprod(a * sqrt(rate * family$mu.eta(eta))) + diag(length(u))
    step <- solve(information, drop(crossprod(a, rate * (y - mu))) - u)
    if (max(abs(step)) < 1e-11) break
    u <- u + step / if (iteration > 30) 3 else 1
  }
  stopifnot(iteration < 500)
  family$aic(y, fit@resp$n, mu, w, NA) + sum(u^2) + determinant(information)$modulus[1]
}

case_of <- function(seed) {
  problem <- random_problem(seed)
  fit_with <- function(...) {
    quietly(do.call(glmer, list(formula(problem$formula), problem$data, problem$family, weights = problem$weights, ...)))
  }
  usual <- fit_with()
  control <- glmerControl("bobyqa", tolPwrss = 1e-13, calc.derivs = TRUE, optCtrl = list(rhoend = 1e-8))
  tight <- fit_with(control = control)
  deviances <- vapply(list(tight, usual), function(fit) c(quietly(exact_deviance(fit)), Inf)[1], 0)
  if (!any(is.finite(deviances))) return(NULL)
  is_tight <- isTRUE(deviances[1] < deviances[2] + 1e-7)
  fit <- if (is_tight) tight else usual
  list(
    formula = problem$formula, data = lapply(problem$data, vec),
    options = c(problem$family[c("family", "link")], if (length(problem$weights)) list(weights = vec(problem$weights))),
    deviance = min(deviances, na.rm = TRUE), reported = if (length(usual)) -2 * logLik(usual)[1], isTight = is_tight,
    residualDeviance = deviance(fit), theta = vec(getME(fit, "theta")), coefficients = vec(fixef(fit, add.dropped = TRUE)),
    se = vec(sqrt(diag(as.matrix(suppressWarnings(vcov(fit)))))), linearPredictor = vec(head(predict(fit), 5))
  )
}

record("generalized", Filter(length, setNames(lapply(seeds, case_of), paste("seed", seeds))))
# Under the cauchit link this one has several minima, and the usual start does not lead to the lowest.
record("several-minima", list("seed 392" = case_of(392)))
