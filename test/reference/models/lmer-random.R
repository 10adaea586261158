# Records lme4's fits of random data sets, for test/models/mixed/random-fits.test.ts.
# Rscript test/reference/models/lmer-random.R [count] [seed] [file]
suppressMessages({
  library(jsonlite)
  library(lmerTest)
})
arguments <- commandArgs(trailingOnly = TRUE)
isSample <- length(arguments) == 0
count <- if (isSample) 48 else as.integer(arguments[1])
seed <- if (isSample) 1 else as.integer(arguments[2])
file <- if (isSample) "test/reference/models/lmer-random.json" else arguments[3]

randomParts <- c(
  "(1 | a)", "(x | a)", "(x || a)", "(0 + x | a)", "(1 | a) + (1 | b)", "(1 | a/b)", "(x | a) + (1 | b)",
  "(x + z | a)", "(x | a) + (z | b)", "(1 | a) + (1 | b) + (1 | c)", "(0 + f | a)", "(x + z || a) + (1 | b)",
  "(x | a/b)", "(1 | a) + (1 | b) + (1 | a:b)", "(f | a) + (x || c)", "(1 | a/b/c)"
)
fixedParts <- c("1", "x", "x + z", "x * f", "0 + x", "x + z + I(x + z)", "x + many", "0 + many + z", "0")

pick <- function(values) values[[sample.int(length(values), 1)]]

groupsOf <- function(n, levels) {
  shares <- if (runif(1) < 0.5) rep(1, levels) else rexp(levels)^2
  sprintf("g%03d", sample.int(levels, n, replace = TRUE, prob = shares))
}

# Some have no variance, some a little, and some dwarf the residuals.
effectsOf <- function(groups) pick(c(0, 0, 0.1, 0.5, 1, 1, 3, 30)) * rnorm(length(unique(groups)))[factor(groups)]

simulate <- function() {
  n <- pick(if (isSample) c(15, 30, 60, 120) else c(10, 15, 30, 60, 120, 300, 1000))
  levels <- function() max(2, min(n %/% 3, pick(c(2, 3, 5, 8, 15, 40, 150))))
  data <- data.frame(
    a = groupsOf(n, levels()), b = groupsOf(n, levels()), c = groupsOf(n, levels()),
    f = sample(c("p", "q", "r"), n, replace = TRUE), many = sample(letters[1:min(20, n %/% 3)], n, replace = TRUE),
    x = rnorm(n), z = runif(n)
  )
  shared <- effectsOf(data$a)
  data$y <- 2 + data$x + shared + effectsOf(data$b) + effectsOf(data$c) / 3 + effectsOf(paste(data$a, data$b)) / 3 +
    data$x * (effectsOf(data$a) + pick(c(0, 0, 1, -0.5)) * shared) + data$z * effectsOf(data$b) / 2 + rnorm(n)
  data$x <- signif(data$x, 3) * pick(c(1, 1, 1, 100, 0.01)) + pick(c(0, 0, 0, 10))
  data$z <- round(data$z, 2)
  data$y <- round(data$y, 2)
  data
}

quietly <- function(value) suppressWarnings(suppressMessages(value))

recordOne <- function(random) {
  data <- simulate()
  text <- paste("y ~", pick(fixedParts), "+", random)
  if (runif(1) < 0.2) {
    data$o <- round(rnorm(nrow(data)), 1)
    text <- paste(text, "+ offset(o)")
  }
  w <- if (runif(1) < 0.3) signif(rexp(nrow(data)) * pick(c(1, 1, 50)), 2)
  reml <- runif(1) < 0.5
  fit <- function(optimizer) {
    control <- lmerControl(optimizer, optCtrl = if (optimizer == "bobyqa") list(rhoend = 1e-9, maxfun = 1e4) else list())
    do.call(lme4::lmer, list(as.formula(text), data, REML = reml, weights = w, control = control))
  }
  fits <- quietly(lapply(c("nloptwrap", "bobyqa"), fit))
  deviances <- vapply(fits, function(model) -2 * as.numeric(logLik(model)), 0)
  model <- fits[[which.min(deviances)]]
  hasFixed <- length(fixef(model)) > 0
  first <- ranef(model, condVar = TRUE)[[1]]
  variances <- attr(first, "postVar")
  list(
    formula = unbox(text), reml = unbox(reml), weights = w, data = data[all.vars(as.formula(text))],
    deviance = unbox(min(deviances)), usualDeviance = unbox(deviances[1]), sigma = unbox(sigma(model)),
    theta = unname(getME(model, "theta")), coefficients = unname(fixef(model, add.dropped = TRUE)),
    se = if (hasFixed) unname(sqrt(diag(as.matrix(vcov(model))))),
    df = if (hasFixed) tryCatch(unname(quietly(coef(summary(as_lmerModLmerTest(model))))[, "df"]), error = function(e) NULL),
    fitted = unname(head(fitted(model), 5)), modes = head(first[[1]], 5),
    variances = head((if (is.list(variances)) variances[[1]] else variances)[1, 1, ], 5)
  )
}

recordCases <- function(count, seed) {
  set.seed(seed)
  cases <- list()
  while (length(cases) < count) {
    # lme4 refuses some, such as those with as many effects as rows.
    case <- tryCatch(recordOne(randomParts[length(cases) %% length(randomParts) + 1]), error = function(e) NULL)
    if (!is.null(case)) cases[[length(cases) + 1]] <- Filter(Negate(is.null), case)
  }
  cases
}

cases <- recordCases(count, seed)
# In this case the lowest minimum lies at a huge variance, where one term absorbs the mean that the fixed effects lack.
if (isSample) {
  isSample <- FALSE # The case was drawn from the wider range of sizes.
  cases <- c(cases, recordCases(16, 90210)[16])
}
writeLines(toJSON(cases, dataframe = "columns", digits = I(13), na = "null"), file)
