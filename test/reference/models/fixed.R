# Records fixest's fits of random panels: Rscript test/reference/models/fixed.R [count] [first seed]
# The panels are unbalanced, and some are disconnected, nested, weighted, or have singletons and missing values.

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
given <- as.integer(commandArgs(TRUE))
count <- c(given, 36)[1]
first <- c(given[-1], 1)[1]
options(width = 80, warn = -1)
library(fixest)
setFixest_notes(FALSE)
source(file.path(here, "../json.R"))

pick <- function(...) sample(list(...), 1)[[1]]

random_panel <- function() {
  workers <- sample(if (count > 100) 12:150 else 12:20, 1)
  firms <- sample(4:max(6, workers %/% 4), 1)
  d <- expand.grid(year = 2001:(2004 + sample(3, 1)), worker = seq_len(workers))
  home <- sample(firms, workers, TRUE)[d$worker]
  moves <- runif(nrow(d)) < pick(0.1, 0.3, 1)
  # Moves by an even number of firms leave two markets that no worker connects.
  d$firm <- (home + moves * pick(1, 2) * sample(3, nrow(d), TRUE)) %% (2 * ceiling(firms / 2))
  d$region <- letters[1 + d$firm %% 4]
  d$team <- d$worker %% 7
  d <- d[runif(nrow(d)) < runif(workers, 0.2, 1.4)[d$worker], ]
  if (runif(1) < 0.5) d <- d[sample(nrow(d)), ]
  n <- nrow(d)
  noise <- function(sd = 1) round(rnorm(n, sd = sd), 2)
  level <- round(rnorm(workers, sd = 0.5)[d$worker] + rnorm(2 * firms, sd = 0.4)[d$firm + 1], 2)
  shock <- noise()
  d <- within(d, {
    x <- noise() + level
    z1 <- noise()
    z2 <- noise()
    z3 <- noise()
    born <- 1960 + worker %% 11
    grade <- sample(c("high", "low", "mid"), n, TRUE)
    w <- round(runif(n, 0.3, 3), 1)
    price <- z1 + z2 / 2 + shock / 2
    rent <- z2 - z3 + shock / 2 + noise(0.5)
    y <- x - price / 2 + level + shock
    count <- rpois(n, exp(0.3 + x / 3 + level / 2))
    quit <- rbinom(n, 1, plogis(x / 3))
    size <- round(rgamma(n, 4, 4 * exp(-x / 4)) + 0.1, 2)
  })
  d[] <- lapply(d, function(column) if (is.double(column)) round(column, 3) else column)
  if (runif(1) < 0.3) d$x[sample(n, 2)] <- NA
  if (runif(1) < 0.2) d$firm[sample(n, 1)] <- NA
  if (runif(1) < 0.2) d$w[sample(n, 2)] <- 0
  d
}

random_call <- function(seed) {
  fitter <- c("feols", "feols", "instruments", "fepois", "feols", "feglm")[1 + seed %% 6]
  family <- if (fitter == "feglm") {
    pick(c("binomial", "logit", "quit"), c("binomial", "probit", "quit"), c("quasipoisson", "log", "count"),
      c("Gamma", "log", "size"), c("gaussian", "identity", "y"))
  }
  response <- if (fitter == "fepois") pick("count", "count", "size") else if (is.null(family)) "y" else family[3]
  regressors <- pick("x", "x + grade", "x + born", "x + x^2", "x * grade", "x + log(w + 1)", "x + offset(w/5)", "1")
  effects <- pick(NULL, "worker", "firm", "worker + year", "worker + firm", "worker + firm + year", "firm^year",
    "worker + region^year", "region + firm", "year + team + worker")
  stage <- if (fitter == "instruments") pick("price ~ z1", "price ~ z1 + z2", "price + rent ~ z1 + z2 + z3")
  clusters <- function(...) list(cluster = I(c(...)))
  options <- list(
    vcov = pick("classical", "HC1", clusters("worker"), clusters("firm"), clusters("team"), clusters("firm^year"),
      clusters("worker", "year"), clusters("worker", "firm"), clusters("team", "firm", "year")),
    weights = pick(NULL, NULL, "w"), family = family[1], link = family[2]
  )
  list(
    fitter = sub("instruments", "feols", fitter),
    formula = paste(response, "~", paste(c(regressors, effects, stage), collapse = " | ")),
    options = Filter(Negate(is.null), options)
  )
}

fit_of <- function(call, d) {
  o <- call$options
  vcov <- if (is.list(o$vcov)) reformulate(o$vcov$cluster) else sub("classical", "iid", o$vcov)
  # fixest takes an offset from the endogenous regressors too, so it is given the response less the offset.
  formula <- sub("^y ~ x \\+ offset\\(w/5\\)(.*~)", "I(y - w/5) ~ x\\1", call$formula)
  shared <- list(as.formula(formula), d, vcov = vcov, fixef.tol = 1e-11, fixef.iter = 1e5)
  if (!is.null(o$weights)) shared$weights <- ~w
  if (call$fitter != "feols") shared <- c(shared, glm.tol = 3e-12, glm.iter = 100)
  if (call$fitter == "feglm") shared$family <- call(o$family, o$link)
  suppressMessages(do.call(call$fitter, shared))
}

linear_results <- function(m, is_weighted) {
  # With both weights and instruments, fixest's R2 and Sargan test mix weighted and unweighted sums.
  is_sound <- !(is_weighted && isTRUE(m$is_iv))
  tests <- if (isTRUE(m$is_iv)) fitstat(m, if (is_sound) ~ ivf + wh + sargan else ~ ivf + wh)
  statistics <- unlist(lapply(Filter(is.list, tests), `[[`, "stat"))
  list(
    shares = if (is_sound && !is.na(r2(m, "r2"))) vec(r2(m, c("r2", "ar2"))), within = if (is_sound && length(coef(m))) r2(m, "wr2"),
    tests = if (length(statistics)) vec(statistics[!cumsum(is.na(statistics))]),
    # Beside a collinear regressor, fixest may have no Wu-Hausman test.
    isPrinted = is_sound && !anyNA(tests$wh$stat) && identical(m$fml[[2]], quote(y))
  )
}

# fixest shows a combined cluster as a call of its own.
printed <- function(m) sub("combine_fixef_keep_names(firm, year)", "firm^year", capture.output(print(m)), fixed = TRUE)

case_of <- function(seed) {
  set.seed(seed)
  d <- random_panel()
  call <- random_call(seed)
  m <- fit_of(call, d)
  is_linear <- call$fitter == "feols"
  if (nobs(m) - m$nparams < 5) stop("too few rows")
  if (!is_linear && (!m$convStatus || max(abs(m$linear.predictors)) > 7)) stop("separated")
  table <- if (length(coef(m))) coeftable(m) else matrix(0, 0, 4)
  rows <- obs(m)[1:4]
  is_weighted <- !is.null(call$options$weights)
  # fixest's likelihood of an unweighted Gamma model is not the Gamma density's, nor is that of a weighted null model.
  has_likelihood <- is_weighted || !identical(call$options$family, "Gamma")
  own <- if (is_linear) linear_results(m, is_weighted) else {
    has_null <- !is_weighted && (!grepl("offset", call$formula) || call$fitter == "fepois")
    list(isPrinted = has_likelihood && has_null && !identical(call$options$family, "quasipoisson"))
  }
  expected <- c(own[names(own) != "isPrinted"], list(
    terms = vec(as.character(rownames(table))), table = unname(table[, c(1, 2, 4), drop = FALSE]), nobs = nobs(m),
    sizes = vec(as.integer(m$fixef_sizes)), deviance = deviance(m), logLik = if (has_likelihood) as.numeric(logLik(m)),
    rows = vec(rows - 1), residuals = vec(resid(m)[1:4]), printed = if (own$isPrinted) vec(printed(m))
  ))
  used <- c(all.vars(as.formula(call$formula)), "w", unlist(strsplit(as.character(unlist(call$options$vcov)), "^", fixed = TRUE)))
  c(call, list(data = lapply(d[intersect(names(d), used)], vec), expected = Filter(Negate(is.null), expected)))
}

cases <- list()
seed <- first
while (length(cases) < count) {
  case <- tryCatch(case_of(seed), error = function(error) message("seed ", seed, ": ", conditionMessage(error)))
  if (!is.null(case)) cases[[paste("seed", seed)]] <- case
  seed <- seed + 1
  if (seed > first + 3 * count) stop("too many fits failed")
}
record("fixed", cases)
