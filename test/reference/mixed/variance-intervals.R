# Records lme4's profile intervals for standard deviations and correlations: Rscript test/reference/mixed/variance-intervals.R

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(here, "../json.R"))
suppressMessages(library(lme4))

case_of <- function(random, family = NULL) {
  set.seed(2)
  data <- data.frame(x = round(rnorm(120), 2), g = rep_len(1:15, 120), h = sample(6, 120, TRUE), w = sample(3, 120, TRUE))
  signal <- with(data, rnorm(15)[g] + rnorm(15)[g] * x + rnorm(6)[h])
  data$y <- if (is.null(family)) round(signal + rnorm(120) / 2, 2) else rpois(120, exp(1 + signal / 2))
  text <- paste("y ~ x +", random)
  fit <- if (is.null(family)) lmer(formula(text), data, weights = w) else glmer(formula(text), data, family, weights = w)
  bounds <- confint(fit, "theta_", level = 0.9, signames = FALSE, quiet = TRUE)
  c(
    list(formula = text, data = lapply(data, vec), names = vec(rownames(bounds)), lower = vec(bounds[, 1]), upper = vec(bounds[, 2])),
    if (length(family)) list(family = family)
  )
}

record("variance-intervals", list(
  slopes = case_of("(x | g)"), crossed = case_of("(x || g) + (1 | h)"), counts = case_of("(1 | g) + (1 | h)", "poisson")
))
