# Records step and rstudent where the response takes an unusual form:
# Rscript test/reference/selection/combinations.R

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
options(warn = -1)
source(file.path(here, "../json.R"))

set.seed(4)
n <- 80
data <- data.frame(x = round(rnorm(n), 2), z = round(rnorm(n), 2), u = round(rnorm(n), 2), v = round(rnorm(n), 2))
data <- within(data, {
  trials <- sample(2:9, n, TRUE)
  won <- rbinom(n, trials, plogis(x + z / 2))
  code <- as.character(1 + rbinom(n, 1, 1 - exp(-exp(x + z / 2 + v))))
  grade <- cut(1.5 * x + z + rlogis(n), c(-Inf, -1, 1, Inf), c("A", "B", "C"))
  count <- rnbinom(n, mu = exp(1 + x / 2), size = 2)
  gappy <- replace(round(rnorm(n), 2), c(3, 40, 41), NA)
})
data$side <- ifelse(data$v > 0, "left", "right")

path <- function(fit, ...) {
  last <- step(fit, ..., trace = 0)
  list(steps = vec(as.character(last$anova$Step)), aic = vec(last$anova$AIC))
}

record("combinations", list(
  data = lapply(data, vec),
  counts = path(glm(cbind(won, trials - won) ~ u + v, binomial, data), ~ x + z + u + v),
  codes = path(glm(factor(code) ~ u + offset(v), binomial("cloglog"), data), ~ x + z + u + trials),
  polr = path(MASS::polr(grade ~ u, data, control = list(reltol = 1e-14)), ~ x + z + u),
  recoded = path(MASS::polr(grade ~ u:x + side:x, data, control = list(reltol = 1e-14)), ~ . + side + z + v),
  rstudent = vec(rstudent(MASS::glm.nb(count ~ x + z, data)))
))
