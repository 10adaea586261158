# Records R's classical tests and summaries on random input, with their printed text and warnings.
# Usage: Rscript test/reference/stats/tests.R [cases of each function] [seed] [largest sample]
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "..", "json.R"))
settings <- replace(c(12, 1, 60), seq_along(commandArgs(TRUE)), as.numeric(commandArgs(TRUE)))
set.seed(settings[2])
Sys.setenv(TZ = "UTC")

pick <- function(...) list(...)[[sample.int(...length(), 1)]]
maybe <- function(value, chance = 0.35) if (runif(1) < chance) value
size <- function(least = 2) pick(sample(least:9, 1), sample(least:25, 1), sample(least:settings[3], 1))
with_gaps <- function(x) if (length(x) > 5 && runif(1) < 0.25) replace(x, sample(length(x), 2), NA) else x
shape <- function() pick(function(n) rnorm(n), function(n) rexp(n), function(n) rpois(n, 3), function(n) round(rnorm(n), 1))
draw <- function(n, from = shape(), shift = 0) with_gaps(signif(from(n) + shift, 6))
present <- function(options) Filter(Negate(is.null), options)
sides <- function() list(alternative = maybe(pick("less", "greater"), 0.5))
interval <- function() c(sides(), list(level = maybe(pick(0.5, 0.9, 0.99, 0.999))))
R_NAMES <- c(level = "conf.level", varEqual = "var.equal", sigLevel = "sig.level", skipMissing = "na.rm")
as_r <- function(options) setNames(options, ifelse(names(options) %in% names(R_NAMES), R_NAMES[names(options)], names(options)))
printed <- function(value) gsub("^\n+|\n+$", "", paste(capture.output(print(value)), collapse = "\n"))
as_columns <- function(data) lapply(data, function(column) {
  if (is.factor(column)) return(list(factor = vec(as.character(column)), levels = vec(levels(column))))
  if (inherits(column, c("Date", "POSIXct"))) list(times = vec(1000 * as.numeric(as.POSIXct(column)))) else vec(column)
})

# `call` has R's arguments, and `args` ours. A name among R's is looked up in the caller.
case <- function(f, call, args, options, fields, within = parent.frame()) {
  options <- present(options)
  warnings <- character()
  value <- tryCatch(
    withCallingHandlers(do.call(f, c(call, as_r(options)), envir = within), warning = function(w) {
      warnings <<- c(warnings, conditionMessage(w))
      invokeRestart("muffleWarning")
    }),
    error = function(e) NULL
  )
  found <- if (is.null(value)) list(fails = TRUE) else c(fields(value), list(warnings = vec(warnings)))
  c(list(args = args), if (length(options) > 0) list(options = options), found)
}
# R's rounding can leave 1e-16 of a statistic that is 0, and binom.test gives TRUE or FALSE as the p-value where p is 0 or 1.
tidied <- function(h) {
  if (isTRUE(abs(as.numeric(h$statistic)) < 1e-14)) h$statistic[] <- 0
  h$p.value <- as.numeric(h$p.value)
  h
}
htest <- function(h) list(text = printed(tidied(h)), result = present(list(
  method = trimws(h$method), statistic = unname(h$statistic), pValue = as.numeric(h$p.value),
  df = if ("df" %in% names(h$parameter)) unname(h$parameter),
  estimate = if (!is.null(h$estimate)) vec(h$estimate), confInt = if (!is.null(h$conf.int)) vec(h$conf.int)
)))
numbers <- function(value) list(result = vec(value))

grouped <- function(f, levels, options, from = shape()) {
  g <- with_gaps(sample(rep_len(levels, size(8))))
  data <- data.frame(y = draw(length(g), from, pick(0, 1) * match(g, levels, 0)), g = g)
  formula <- pick("y ~ g", "y ~ g", "abs(y) ~ g", "y + 1 ~ factor(g)")
  case(f, list(as.formula(formula), quote(data)), list(formula, as_columns(data)), options, htest)
}
two_samples <- function(f, options, forms = c("one", "two", "two", "paired", "formula")) {
  form <- sample(forms, 1)
  if (form == "formula") return(grouped(f, pick(c("b", "a"), c(TRUE, FALSE), c(10, 9)), options))
  from <- shape()
  x <- draw(size(), from)
  if (form == "one") return(case(f, list(quote(x)), list(vec(x), "undefined"), options, htest))
  y <- draw(if (form == "paired") length(x) else size(), from, pick(0, 0, 1, 4))
  case(f, list(quote(x), quote(y)), list(vec(x), vec(y)), c(options, if (form == "paired") list(paired = TRUE)), htest)
}
table_of <- function(rows, columns) matrix(rpois(rows * columns, pick(2, 8, 40, 3000) * rexp(rows * columns, 1)^pick(0.05, 1)), rows)
power <- function(f, given, fields) {
  given <- present(c(given, list(sigLevel = maybe(pick(0.001, 0.01, 0.1)), alternative = maybe("one.sided"))))
  given[[sample(fields, 1)]] <- NULL
  case(f, list(tol = 1e-13), list(), given, function(h) list(text = printed(h), result = h[fields]))
}

CASES <- list(
  tTest = function() two_samples(t.test, c(interval(), list(mu = maybe(0.5), varEqual = maybe(TRUE)))),
  wilcoxTest = function() two_samples(wilcox.test, c(sides(), list(mu = maybe(1), exact = maybe(settings[3] <= 150 && pick(TRUE, FALSE)), correct = maybe(FALSE)))),
  ksTest = function() {
    options <- c(sides(), list(exact = maybe(pick(TRUE, FALSE))))
    if (runif(1) < 0.7) return(two_samples(ks.test, options, c("two", "two", "formula")))
    x <- draw(min(size(), 200)) / 2
    case(ks.test, list(quote(x), "pnorm"), list(vec(x), "pnorm"), options, htest)
  },
  kruskalTest = function() grouped(kruskal.test, letters[1:sample(2:5, 1)], list()),
  shapiroTest = function() {
    x <- draw(size(3))
    case(shapiro.test, list(quote(x)), list(vec(x)), list(), htest)
  },
  corTest = function() {
    from <- shape()
    x <- draw(size(3), from)
    y <- draw(length(x), from, pick(0, 0, 1, -4) * x)
    options <- list(method = pick("pearson", "spearman", "kendall"), exact = maybe(length(x) < 150 && pick(TRUE, FALSE)))
    case(cor.test, list(quote(x), quote(y)), list(vec(x), vec(y)), c(interval(), options), htest)
  },
  chisqTest = function() {
    counts <- pick(table_of(2, 2), table_of(sample(4, 1), sample(2:5, 1)), as.vector(table_of(1, 4)))
    p <- if (!is.matrix(counts)) maybe(c(0.1, 0.2, 0.3, 0.4), 0.6)
    case(chisq.test, list(quote(counts)), list(counts), list(p = p, correct = maybe(FALSE)), htest)
  },
  fisherTest = function() {
    counts <- table_of(2, 2)
    case(fisher.test, list(quote(counts)), list(counts), interval(), htest)
  },
  propTest = function() {
    n <- 1 + as.vector(table_of(1, pick(1, 1, 2, 2, 4)))
    x <- as.numeric(rbinom(length(n), n, pick(0.02, 0.5, runif(length(n)))))
    case(prop.test, list(x, n), list(x, n), c(interval(), list(p = maybe(round(runif(length(n), 0.01, 0.99), 2)), correct = maybe(FALSE))), htest)
  },
  binomTest = function() {
    n <- pick(size(), 1 + rpois(1, 3000), 123457) + 0
    p <- pick(0.5, round(runif(1), 2), round(runif(1), 2), pick(0, 1, 0.001))
    x <- rbinom(1, n, pick(p, p, runif(1))) + 0
    case(binom.test, list(x, n), list(x, n), c(interval(), list(p = p)), htest)
  },
  pAdjust = function() {
    p <- draw(size(1), function(n) round(runif(n)^4, pick(2, 9)))
    case(p.adjust, list(p), list(vec(p)), list(method = pick("holm", "hochberg", "bonferroni", "BH", "BY")), numbers)
  },
  powerTTest = function() power(power.t.test, list(
    n = pick(size(), 40000), delta = signif(rexp(1) * pick(1, 0.01), 3), power = round(runif(1, 0.3, 0.99), 2),
    sd = maybe(2.5), type = maybe(pick("one.sample", "paired"))
  ), c("n", "delta", "power")),
  powerPropTest = function() power(power.prop.test, list(
    n = pick(200, 40000), p1 = signif(runif(1, 0, 0.6) * pick(1, 0.01), 2), p2 = signif(runif(1) * pick(1, 0.01), 3),
    power = round(runif(1, 0.3, 0.99), 2)
  ), c("n", "p2", "power")),
  quantile = function() {
    x <- c(draw(size(1)), maybe(c(Inf, -Inf), 0.1))
    probs <- pick(round(runif(5), 2), seq(0, 1, 0.1), c(0:length(x) / length(x), NA), (1:length(x) - 0.5) / length(x))
    case(quantile, list(x, probs), list(vec(x), vec(probs)), list(type = sample(9, 1), skipMissing = maybe(TRUE, 0.9)), numbers)
  },
  rank = function() {
    x <- draw(size(1))
    case(rank, list(x, na.last = "keep"), list(vec(x)), list(), numbers)
  },
  xtabs = function() {
    n <- size(6)
    data <- data.frame(
      a = with_gaps(sample(c("x", "long name", "yy"), n, TRUE)), n = draw(n, function(n) rexp(n) * pick(1, 1e4)),
      b = sample(pick(3, 30), n, TRUE), flagged = runif(n) < 0.5, f = factor(sample(2, n, TRUE), c(3, 2, 1))
    )
    formula <- pick("~ a + b", "n ~ f + a", "~ flagged + f", "n ~ b + flagged", "~ b", "n ~ a")
    case(xtabs, list(as.formula(formula), data), list(formula, as_columns(data[all.vars(as.formula(formula))])), list(), function(table) {
      list(text = printed(table), result = list(rows = vec(rownames(table)), counts = matrix(table, nrow(table))))
    })
  },
  describe = function() {
    n <- min(size(), 30)
    data <- data.frame(
      x = draw(n), `a long name for a column` = signif(rnorm(n), 6) * 10^sample(-8:12, 1), shifted = draw(n, shift = pick(10, 2000, 1e5)),
      f = with_gaps(factor(sample(pick(3, 12), n, TRUE), 1:pick(3, 7, 12))), flag = with_gaps(runif(n) < 0.7),
      day = with_gaps(as.Date("2024-01-01") + sample(400, n)), time = as.POSIXct("2024-01-01") + sample(1e7, n),
      check.names = FALSE
    )
    data <- data[sample(7, sample(7, 1))]
    case(summary, list(data), list(as_columns(data)), list(), function(table) list(text = printed(table)))
  }
)

cases <- list()
for (name in names(CASES)) for (i in seq_len(settings[1])) cases[[paste(name, i)]] <- CASES[[name]]()
record("tests", cases)
