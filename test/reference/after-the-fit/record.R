# Records car, emmeans, TukeyHSD and marginaleffects on random models.
# Rscript test/reference/after-the-fit/record.R [count [seed [file]]]
suppressMessages({ library(emmeans); library(marginaleffects); library(splines) })
arguments <- commandArgs(TRUE)
count <- as.integer(c(arguments, 40)[1])
set.seed(as.integer(c(arguments[-1], 1)[1]))
file <- c(arguments[-(1:2)], "test/reference/after-the-fit/cases.json")[1]
options(width = 200)

pick <- function(x, size = 1) x[sample.int(length(x), size)]
chance <- function(p) runif(1) < p
attempt <- function(value) tryCatch(suppressMessages(suppressWarnings(value)), error = function(e) NULL)
printed <- function(x) I(grep("user-specified", capture.output(print(x)), value = TRUE, invert = TRUE))
columns <- function(table, ...) lapply(list(...), function(name) I(table[[intersect(name, names(table))[1]]]))

# Unbalanced, and sometimes with an empty cell or missing values.
random_data <- function(has_hole, has_gaps, n = 90) {
  draw <- function(levels) sample(levels, n, TRUE, runif(length(levels), 1, 2))
  d <- data.frame(
    a = draw(c("ctl", "low-fat", "trt")), b = factor(draw(c("M", "F")), c("M", "F")),
    o = factor(draw(c("lo", "mid", "hi")), c("lo", "mid", "hi"), ordered = TRUE),
    cyl = draw(c(4, 6, 10)), flag = draw(c(TRUE, FALSE)), bit = draw(0:1), two = draw(c(1, 3)),
    x = round(rnorm(n), 2), p = round(rlnorm(n, 1, 0.4), 2), size = round(runif(n, 1, 4), 1), w = draw(1:3),
    day = as.Date("2024-01-01") + sample(300, n, TRUE), id = draw(1:25)
  )
  if (has_hole) d$b[d$a == "trt"] <- "F"
  eta <- 0.3 * d$x + 0.3 * (d$a == "trt") + 0.2 * d$bit - 0.1 * d$p
  d$y <- round(exp(2 + eta / 2 + rnorm(n, 0, 0.2)), 4)
  d$hit <- rbinom(n, 1, plogis(eta))
  d$events <- rpois(n, d$size * exp(1 + eta))
  if (has_gaps) for (name in c("y", "hit", "events", "x", "p", "a")) d[[name]][sample(n, 2)] <- NA
  d
}

FACTORS <- list(a = "a", b = "b", o = "o", cyl = c("factor(cyl)", "as.factor(cyl)"), flag = "flag", bit = "bit")
NUMBERS <- list(
  x = c("x", "poly(x, 2, raw = TRUE)", "(x + I(x^2))", "ns(x, 2)", "scale(x)", "sin(x)", "bs(x, 3)"),
  p = c("p", "log(p)", "sqrt(p)", "I(1/p)", "I(p/size)"), two = c("two", "log(two)"), day = "day", size = "poly(size, 2)"
)
MODELS <- list(
  list("y"), list("y"), list("y"), list("log(y)"), list("sqrt(y)"), list("log(y + 1)"),
  list("hit", "binomial", "logit"), list("hit", "binomial", "probit"), list("hit", "binomial", "cloglog"),
  list("events", "poisson", "log"), list("events", "poisson", "sqrt"), list("y", "Gamma", "inverse"), list("y", "gaussian", "log")
)

random_case <- function(d) {
  factors <- pick(names(FACTORS), pick(1:3))
  if (chance(0.3)) factors <- union(c("a", "b"), factors)
  terms <- c(sapply(FACTORS[factors], pick), unlist(sapply(NUMBERS[pick(names(NUMBERS), pick(0:2))], pick)))
  if (chance(0.6)) terms <- pick(terms, length(terms))
  if (length(terms) > 1 && chance(0.6)) terms <- c(paste(terms[1], "*", terms[2]), terms[-(1:2)])
  if (chance(0.1)) terms <- c(terms, "0")
  model <- pick(MODELS)[[1]]
  options <- if (length(model) > 1) list(family = model[[2]], link = model[[3]], epsilon = 1e-13) else list()
  if (identical(options$link, "log") && chance(0.6)) {
    if (chance(0.5)) terms <- c(terms, "offset(log(size))") else options$offset <- "log(size)"
  }
  if (chance(0.2)) options$weights <- "w"
  if ("a" %in% factors && chance(0.3)) options$contrasts <- list(a = pick(c("sum", "helmert")))
  list(formula = paste(model[[1]], "~", paste(terms, collapse = " + ")), options = options, factors = factors)
}

fit_case <- function(case, fitter = if (is.null(case$options$family)) "lm" else "glm") {
  given <- case$options
  call <- list(as.name(fitter), as.formula(case$formula, globalenv()), data = quote(d))
  for (name in intersect(c("weights", "offset"), names(given))) call[[name]] <- str2lang(given[[name]])
  if (!is.null(given$contrasts)) call$contrasts <- list(a = paste0("contr.", given$contrasts$a))
  if (fitter == "glm") call <- c(call, family = call(given$family, given$link), control = quote(list(epsilon = 1e-13)))
  tryCatch(eval(as.call(call), globalenv()), warning = function(w) NULL, error = function(e) NULL)
}

record_means <- function(case, fit, v) {
  chosen <- pick(case$factors, min(length(case$factors), pick(c(1, 1, 2))))
  options <- list(type = pick(c("link", "response")), level = pick(c(0.9, 0.95, 0.99)))
  if (length(chosen) > 1 && chance(0.5)) options$by <- chosen[2]
  if (grepl("\\bp\\b", case$formula) && chance(0.3)) options$at <- list(p = c(2, 3, 5))
  factors <- setdiff(chosen, options$by)
  adjust <- pick(c("tukey", "tukey", "bonferroni", "none"))
  grid <- do.call(emmeans, c(list(fit, factors, by = options$by, vcov. = v, nesting = NULL), options["at"][!is.null(options$at)]))
  means <- summary(grid, type = options$type, level = options$level)
  compared <- summary(pairs(grid), infer = TRUE, adjust = adjust, level = options$level)
  lower <- c("lower.CL", "asymp.LCL")
  upper <- c("upper.CL", "asymp.UCL")
  list(
    factors = I(factors), options = options, adjust = adjust, levels = lapply(means[chosen], as.character),
    rows = columns(means, estimate = c("emmean", "response", "prob", "rate"), stdError = "SE", df = "df", lower = lower, upper = upper),
    pairs = columns(compared, contrast = "contrast", estimate = "estimate", stdError = "SE", pValue = "p.value", lower = lower),
    printed = printed(means), printedPairs = printed(summary(pairs(grid), adjust = adjust))
  )
}

record_hypothesis <- function(fit, v, is_f) {
  known <- coef(fit)[!is.na(coef(fit))]
  l <- matrix(sample(c(0, 0, 1, -1, 2, 0.5), length(known) * pick(1:3), TRUE), ncol = length(known))
  rhs <- round(drop(l %*% known) + rnorm(nrow(l)) * sqrt(diag(l %*% v %*% t(l))), 2)
  test <- car::linearHypothesis(fit, l, rhs, vcov. = v, singular.ok = TRUE, test = if (is_f) "F" else "Chisq")
  equations <- paste(apply(l, 1, function(row) paste(row[row != 0], "*", names(known)[row != 0], collapse = " + ")), "=", rhs)
  list(equations = I(equations), statistic = test[2, ncol(test) - 1], df = test$Df[2], pValue = test[2, ncol(test)])
}

# Of a formula of its own, since TukeyHSD takes neither logical values nor matrices.
record_tukey <- function() {
  terms <- pick(c("a", "b", "o", "factor(cyl)"), pick(1:3))
  if (chance(0.3)) terms <- pick(c(terms, pick(c("x", "log(p)"))), length(terms) + 1)
  formula <- paste("y ~", paste(terms, collapse = pick(c(" + ", " + ", " * "))))
  if (length(terms) > 2) formula <- sub("(.*) \\*", "\\1 +", formula)
  term <- pick(grep("x|log", labels(terms(as.formula(formula))), value = TRUE, invert = TRUE))
  tables <- TukeyHSD(fit_case(list(formula = formula), "aov"), term, conf.level = 0.9)
  table <- as.data.frame(tables[[term]])
  list(formula = formula, term = term, rows = c(list(contrast = I(rownames(table))), columns(table, estimate = "diff", lower = "lwr", upper = "upr", pValue = "p adj")))
}

record_slopes <- function(case, fit, v) {
  variables <- sort(setdiff(all.vars(delete.response(terms(fit))), "day"))
  rows <- d[complete.cases(d[all.vars(delete.response(terms(fit)))]), ]
  slopes <- as.data.frame(avg_slopes(fit, newdata = rows, variables = variables, vcov = v, numderiv = "richardson"))
  list(variables = I(variables), rows = columns(slopes, term = "term", contrast = "contrast", estimate = "estimate", stdError = "std.error", lower = "conf.low"))
}

lines <- character()
add <- function(name, value) {
  json <- jsonlite::toJSON(value, auto_unbox = TRUE, digits = I(11), na = "null", null = "null", dataframe = "columns")
  lines <<- c(lines, paste0('"', name, '":', json))
}
for (k in seq_len(count)) {
  set <- (k - 1) %/% 10
  if (k %% 10 == 1) add(paste("data", set), d <- random_data(set %% 2 == 1, set %% 4 > 1))
  repeat {
    case <- random_case(d)
    fit <- fit_case(case)
    if (!is.null(fit) && max(abs(predict(fit))) < if (identical(case$options$family, "binomial")) 5 else Inf) break
  }
  is_linear <- is.null(case$options$family)
  if (chance(0.3)) case$vcov <- pick(c("HC0", "HC1"))
  v <- if (is.null(case$vcov)) vcov(fit, complete = FALSE) else sandwich::vcovHC(fit, case$vcov)
  case$data <- paste("data", set)
  # As in lmtest::coeftest, a glm's robust tests are z tests.
  has_t <- is_linear || (is.null(case$vcov) && case$options$family %in% c("Gamma", "gaussian"))
  # Beside a number as large as a date, emmeans takes any mean for estimable.
  if (!anyNA(coef(fit)) || !grepl("day", case$formula)) case$means <- attempt(record_means(case, fit, v))
  case$hypothesis <- attempt(record_hypothesis(fit, v, has_t))
  case$tukey <- attempt(record_tukey())
  # marginaleffects gives numbers for slopes that are not estimable, and for a glm with a basis its numbers are not
  # the changes in R's own predictions.
  has_basis <- grepl("poly\\(size|[nb]s\\(", case$formula)
  if (!anyNA(coef(fit)) && (is_linear || !has_basis)) case$slopes <- attempt(record_slopes(case, fit, v))
  case$factors <- NULL
  add(paste("case", k), case)
}
writeLines(c("{", paste0(lines, c(rep(",", length(lines) - 1), "")), "}"), file)
