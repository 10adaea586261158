# Records nls on random curves: Rscript test/reference/models/nls.R [count] [first seed]

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
given <- as.integer(commandArgs(TRUE))
options(width = 80, useFancyQuotes = TRUE)
invisible(loadNamespace("sandwich"))
source(file.path(here, "../json.R"))

# What fails or warns is left out.
quietly <- function(value) tryCatch(suppressMessages(value), error = function(e) NULL, warning = function(w) NULL)

curves <- list(
  list("a * x / (b + x)", c(a = 20, b = 1.5)),
  list("a * exp(-b * x) + c", c(a = 10, b = 0.7, c = 2)),
  list("a / (1 + exp((b - log(dose)) / c))", c(a = 10, b = 0.5, c = 0.6)),
  list("d + (a - d) / (1 + (dose / c)^b)", c(a = 12, b = 2, c = 2, d = 1)),
  list("a * dose^b", c(a = 3, b = 0.7)),
  list("(a + d * (g == 'p')) * (1 - exp(-exp(b) * x))", c(a = 10, d = 3, b = -0.5)),
  list("a * sin(2 * pi * x / b + c) + z", c(a = 6, b = 7, c = 0.4)),
  list("a * plogis(x, b, c)", c(a = 15, b = 3, c = 0.8)),
  list("a + b * pmax(x - c, 0)^2", c(a = 2, b = 1, c = 2)),
  list("ifelse(g == 'p', a, b) * sqrt(c + x) - z", c(a = 3, b = 5, c = 1)),
  list("a * exp(-(x - b)^2 / (2 * c^2))", c(a = 12, b = 3, c = 1)),
  list("a * tanh(b * x / max(x)) + atan2(z, c)", c(a = 9, b = 2, c = 0.3)),
  list("a * exp(-b * exp(-c * x))", c(a = 14, b = 4, c = 0.9)),
  list("a * log(1 + b * x, 2) * z^c", c(a = 4, b = 2, c = 0.5))
)
seeds <- seq(c(given[-1], 1)[1], length.out = c(given, length(curves))[1])

random_case <- function(seed) {
  set.seed(seed)
  curve <- curves[[seed %% length(curves) + 1]]
  is_wide <- seed > 100
  n <- sample(if (is_wide) c(10, 30, 200, 1500) else c(24, 36), 1)
  data <- data.frame(
    x = round(runif(n, 0.1, 6), 2), dose = rep_len(c(0, 0.25, 0.5, 1, 2, 4, 8, 16), n), z = round(runif(n, 0.1, 2), 2),
    g = rep_len(c("p", "q", "q"), n), w = sample(c(0.5, 1, 2, 3, if (runif(1) < 0.5) 0), n, TRUE), site = sample(6, n, TRUE)
  )
  truth <- curve[[2]]
  data$y <- round(eval(str2lang(curve[[1]]), c(as.list(truth), data)) + rnorm(n, sd = if (is_wide) exp(runif(1, -5, 0)) else 0.2), 4)
  if (runif(1) < 0.3) data$y[sample(n, 1)] <- NA
  start <- as.list(signif(truth * exp(rnorm(length(truth), sd = if (is_wide) 0.4 else 0.1)), 2))
  options <- c(list(start = start), if (runif(1) < 0.4) list(weights = "w"), if (runif(1) < 0.3) list(subset = "z < 1.8"))
  formula <- paste("y ~", curve[[1]])
  fit_from <- function(start, ...) {
    do.call(nls, c(list(formula(formula), data, start, ...), lapply(options[-1], str2lang)))
  }
  first <- quietly(fit_from(start))
  # Converged further than by default, so that a difference is not R's own error.
  fit <- if (!is.null(first)) suppressWarnings(fit_from(coef(first), nls.control(50, 1e-9, warnOnly = TRUE, nDcentral = TRUE)))
  if (is.null(fit)) return(NULL)
  # R's profile counts the rows of weight 0 among its degrees of freedom.
  bounds <- if (all(weights(fit) > 0)) quietly(confint(first))
  printed <- capture.output(summary(fit))
  is_whole <- !anyNA(data$y) && is.null(options$subset) && is.null(options$weights)
  list(formula = formula, data = lapply(data, vec), options = options, expected = Filter(length, list(
    coefficients = vec(coef(fit)), se = vec(coef(summary(fit))[, 2]), deviance = deviance(fit), nobs = nobs(fit),
    dfResidual = df.residual(fit), logLik = as.numeric(logLik(fit)), bic = BIC(fit), residuals = vec(head(residuals(fit))),
    lower = if (length(bounds)) vec(bounds[, 1]), upper = if (length(bounds)) vec(bounds[, 2]),
    # With weights, sandwich's scores have them to the power 1.5, unlike those of the same model by lm.
    hc0 = if (is.null(options$weights)) vec(sqrt(diag(sandwich::sandwich(fit)))),
    clustered = if (is_whole) vec(sqrt(diag(sandwich::vcovCL(fit, data$site)))),
    summary = paste(printed[2:(grep("^Number of iter", printed) - 2)], collapse = "\n")
  )))
}

record("nls", Filter(length, setNames(lapply(seeds, random_case), paste("seed", seeds))))
