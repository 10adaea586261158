# Records survival's survfit and survdiff on random data. Arguments: the number of cases, a seed, and another folder.
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
count <- if (length(arguments) > 0) as.integer(arguments[1]) else 30
set.seed(if (length(arguments) > 1) as.integer(arguments[2]) else 1)
here <- if (length(arguments) > 2) arguments[3] else "test/reference/models"
sizes <- if (length(arguments) > 0) c(1:12, 20, 20, 40, 40, 100, 100, 300) else c(3, 8, 12, 20, 30)
source("test/reference/json.R")

chance <- function(p) runif(1) < p
one_of <- function(...) list(...)[[sample(...length(), 1)]]

random_data <- function(n) {
  unit <- one_of(1, 1, 1, 0.1, 1e-4, 1e7)
  length <- one_of(sample(4, n, TRUE), sample(30, n, TRUE), round(rexp(n, 0.05), 2) + 0.01)
  start <- sample(0:one_of(1, 3, 20), n, TRUE)
  # Times that are equal but for rounding.
  blur <- if (chance(0.2)) 1 + sample(-2:2, n, TRUE) * 1e-12 else 1
  event <- runif(n) < one_of(0.2, 0.6, 0.9, 1)
  data.frame(
    start = start * unit, stop = (start + length) * unit * blur, event = one_of(event, event + 0, event + 1),
    g = sample(c("a", "B", "long c"), n, TRUE), k = replace(sample(c(2, 10), n, TRUE), runif(n) < 0.03, NA),
    x = round(rnorm(n), 1), id = sample(max(3, n %/% 3), n, TRUE),
    w = sample(one_of(1:3, 0:3, c(0.25, 1, 1.5), c(0, 0.5, 2), c(0.001, 1.5, 1000)), n, TRUE)
  )
}

# The printed call names the data, which ours cannot.
printed <- function(x) {
  lines <- capture.output(print(x))
  paste(lines[-seq_len(match("", lines))], collapse = "\n")
}

points <- function(x, rows, se) {
  columns <- list(time = x$time, atRisk = x$n.risk, events = x$n.event, censored = x$n.censor, survival = x$surv,
                  se = se, lower = x$lower, upper = x$upper)
  lapply(columns, function(column) vec(column[rows]))
}

curves_case <- function(data) {
  left <- if (chance(0.35)) "Surv(start, stop, event)" else one_of("Surv(stop, event)", "Surv(stop, event = event)", "Surv(stop)")
  formula <- paste(left, "~", one_of("1", "1", "g", "k + g", "g + k", "I(x > 0)", "factor(k) + I(x > 0)"))
  options <- list(level = one_of(0.95, 0.95, 0.8), confType = one_of("log", "log", "log-log", "plain", "logit", "arcsin"))
  call <- list(as.formula(formula), quote(data), conf.int = options$level, conf.type = options$confType)
  if (chance(0.5)) {
    options$weights <- "w"
    call$weights <- quote(w)
  }
  if (chance(0.25)) {
    options$vcov <- list(cluster = "id")
    call$cluster <- quote(id)
  } else if (chance(0.2) && !grepl("start", left)) {
    call$robust <- chance(0.5)
    options$vcov <- if (call$robust) "HC0" else "classical"
  }
  if (chance(0.15)) {
    options$subset <- "x < 1"
    call$subset <- quote(x < 1)
  }
  fit <- do.call("survfit", call)
  sizes <- if (is.null(fit$strata)) length(fit$time) else fit$strata
  owner <- rep(seq_along(sizes), sizes)
  se <- if (fit$logse) fit$std.err * fit$surv else fit$std.err
  table <- rbind(summary(fit)$table)
  times <- sort(unique(c(0, fit$time[sample(length(fit$time), 1)], max(fit$time) * c(0.31, 0.72, 2))))
  at <- summary(fit, times = times, extend = TRUE)
  curves <- lapply(seq_along(sizes), function(k) list(
    points = points(fit, owner == k, se), medians = vec(table[k, ncol(table) - 2:0]),
    at = points(at, (k - 1) * length(times) + seq_along(times), at$std.err)
  ))
  list(formula = formula, options = options, names = vec(as.character(names(fit$strata))), times = vec(times),
       curves = curves, text = printed(fit), summary = printed(summary(fit, times = times, extend = TRUE)))
}

test_case <- function(data) {
  right <- one_of("g", "k", "k + g", "g + strata(k)", "k + strata(g, x > 0)", "g + strata(id)")
  formula <- paste("Surv(stop, event) ~", right)
  rho <- one_of(0, 0, 1, 0.5, -1)
  test <- survdiff(as.formula(formula), data, rho = rho)
  expected <- rowSums(cbind(test$exp))
  stopifnot(sum(expected > 0) > 1)
  list(formula = formula, options = list(rho = rho), statistic = test$chisq, pValue = test$pvalue, df = sum(expected > 0) - 1,
       observed = vec(rowSums(cbind(test$obs))), expected = vec(expected), variance = test$var, text = printed(test))
}

# R fails on some small data, which are then drawn again.
draw <- function(make) {
  repeat {
    data <- random_data(sample(sizes, 1))
    case <- tryCatch(suppressWarnings(make(data)), error = function(e) NULL)
    if (!is.null(case)) return(c(list(data = lapply(data, vec)), case))
  }
}

cases <- c(lapply(seq_len(count), function(i) draw(curves_case)), lapply(seq_len(count / 2), function(i) draw(test_case)))
names(cases) <- c(paste("survfit", seq_len(count)), paste("survdiff", seq_len(count / 2)))
record("curves", cases)
