# The derivatives that lme4 takes after a fit serve only its checks of convergence, so an expert leaves them out.
fitter <- function(formula, data, reml, optimizer) {
  control <- lme4::lmerControl(optimizer, calc.derivs = FALSE)
  list(
    run = function() lme4::lmer(formula, data, REML = reml, control = control),
    answer = function(fit) {
      sds <- unlist(lapply(lme4::VarCorr(fit), attr, "stddev"))
      list(coefficients = lme4::fixef(fit), sd = c(sds, sigma(fit)), logLik = as.numeric(logLik(fit)))
    }
  )
}

ratings <- function(optimizer) {
  function() fitter(y ~ dept * service + (1 | s) + (1 | d), read_ratings(), FALSE, optimizer)
}

read_ratings <- function() {
  read.csv("ratings.csv", colClasses = c(s = "factor", d = "factor", dept = "factor", service = "factor"))
}

ratings_nloptwrap <- ratings("nloptwrap")
ratings_bobyqa <- ratings("bobyqa")

slopes <- function(x1, x2, group, y) {
  fitter(y ~ x1 + x2 + (x1 | group), data.frame(x1, x2, group = factor(group), y), TRUE, "nloptwrap")
}
