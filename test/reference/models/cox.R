# Records Cox models of simulated data from the package survival.
# Rscript test/reference/models/cox.R [count seed file] gives other data sets, in a file of one's own.
suppressPackageStartupMessages({
  library(survival)
  library(jsonlite)
})
given <- commandArgs(trailingOnly = TRUE)
count <- if (length(given) > 0) as.integer(given[1]) else 24
set.seed(if (length(given) > 1) as.integer(given[2]) else 1)
path <- if (length(given) > 2) given[3] else "test/reference/models/cox.json"
sizes <- if (length(given) > 0) c(12, 30, 60, 150, 400, 1500) else c(40, 70)
options(width = 80)

pick <- function(...) sample(list(...), 1)[[1]]

simulate <- function(n, has_start) {
  d <- data.frame(
    x = round(rnorm(n), 2), year = sample(1990:2020, n, TRUE), skewed = round(rlnorm(n, 0, 1.5), 2),
    flag = rbinom(n, 1, 0.4), plan = sample(c("a", "b", "c"), n, TRUE), site = sample(3, n, TRUE),
    pair = sample(rep_len(seq_len(n %/% 3), n)), id = sample(rep_len(seq_len(n %/% 2), n)),
    town = sample(sprintf("t%02d", seq_len(if (n >= 400) 20 else 2)), n, TRUE),
    count = sample(4, n, TRUE), share = round(runif(n, 0.1, 3), 2), shift = round(rnorm(n, 1, 0.5), 2)
  )
  risk <- exp(pick(0.3, 0.7, 2) * d$x - 0.5 * d$flag + 0.4 * (d$plan == "b"))
  unit <- pick(1, 4, 1000)
  d$start <- if (has_start) floor(unit * runif(n, 0, 2) * rbinom(n, 1, 0.7)) else 0
  d$stop <- d$start + ceiling(unit * pmin(rexp(n) / risk, 5))
  d$event <- rbinom(n, 1, pick(0.5, 0.8, 1))
  d
}

printed <- function(x) paste(capture.output(print(x)), collapse = "\n")
or_null <- function(expression) tryCatch(expression, error = function(e) NULL, warning = function(w) NULL)

# From the cumulative hazard, since R's own survival underflows to 0 where the baseline's does.
survival_at <- function(fit, row, times) {
  exp(-drop(summary(survfit(fit, newdata = row, se.fit = FALSE), times = times, extend = TRUE)$cumhaz))
}

record <- function(k) {
  has_start <- k %% 3 == 0
  d <- simulate(sizes[sample(length(sizes), 1)], has_start)
  terms <- pick(
    "x", "x + flag", "x + plan", "x * plan + flag", "year + I(year^2) + x", "skewed + x + town", "x + I(2 * x) + flag",
    "x + flag + offset(shift)", "x + site + flag", "x:town + flag", "1"
  )
  strata <- pick("", "", " + strata(site)", " + strata(pair)", " + strata(site, town)")
  cluster <- if (terms == "1") "" else pick("", "", " + cluster(id)")
  formula <- paste0(if (has_start) "Surv(start, stop, event)" else "Surv(stop, event)", " ~ ", terms, strata, cluster)
  options <- list(ties = pick("efron", "efron", "breslow"))
  options$weights <- pick(NULL, NULL, "count", "share")
  call <- paste0(
    "coxph(formula = ", formula, ", data = d", if (!is.null(options$weights)) paste0(", weights = ", options$weights),
    ", ties = '", options$ties, "', model = TRUE, eps = 1e-11, iter.max = 100)"
  )
  warned <- character()
  fit <- withCallingHandlers(
    tryCatch(eval(str2lang(call)), error = function(e) NULL),
    warning = function(w) {
      warned <<- c(warned, conditionMessage(w))
      invokeRestart("muffleWarning")
    }
  )
  if (is.null(fit)) return(NULL)
  used <- intersect(names(d), c(all.vars(as.formula(formula)), options$weights))
  found <- list(formula = formula, options = options, data = d[used], logLik = as.numeric(logLik(fit)), warnings = I(warned))
  if (length(warned) > 0) return(found)
  rows <- sample(nrow(d), 3)
  times <- c(0.5, unname(quantile(d$stop, c(0.2, 0.6), type = 1)), 1e6)
  found <- c(found, list(
    rows = rows - 1, times = times, events = fit$nevent, aic = AIC(fit), bic = BIC(fit),
    concordance = unname(fit$concordance[c("concordance", "std")]), residuals = unname(residuals(fit))[rows],
    survival = or_null(lapply(rows, function(i) survival_at(fit, d[i, ], times)))
  ))
  if (terms == "1") return(Filter(Negate(is.null), found))
  s <- summary(fit)
  zph <- or_null(cox.zph(fit, transform = transform <- pick("km", "km", "rank", "identity", "log")))
  # R's smaller models lose the weights and the offset.
  table <- if (is.null(fit$naive.var) && is.null(options$weights) && !grepl("offset", terms)) or_null(anova(fit))
  Filter(Negate(is.null), c(found, list(
    names = I(names(coef(fit))), coefficients = I(unname(coef(fit))), se = I(unname(sqrt(diag(fit$var)))), means = I(unname(fit$means)),
    tests = unname(c(s$logtest[1], fit$wald.test, fit$score, fit$rscore)),
    predicted = or_null(unname(predict(fit, d[rows, ]))), deviances = unname(residuals(fit, "deviance"))[rows],
    transform = transform, zph = unname(zph$table[, "chisq"]), sequential = table$loglik,
    printed = Filter(Negate(is.null), list(
      model = printed(fit), summary = printed(s), zph = if (!is.null(zph)) printed(zph), anova = if (!is.null(table)) printed(table)
    ))
  )))
}

cases <- Filter(Negate(is.null), lapply(seq_len(count), record))
writeLines(toJSON(cases, dataframe = "columns", auto_unbox = TRUE, digits = I(13), na = "null"), path)
