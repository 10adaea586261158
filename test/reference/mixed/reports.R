# Records what lme4, lmerTest and emmeans say of mixed models after the fit: names, tables, effects and printed text.
#   Rscript test/reference/mixed/reports.R [data sets] [seed] [file]
suppressMessages({
  library(jsonlite)
  library(lmerTest)
  library(emmeans)
})
args <- commandArgs(TRUE)
count <- if (length(args) > 0) as.integer(args[1]) else 1
set.seed(if (length(args) > 1) as.integer(args[2]) else 1)
file <- if (length(args) > 2) args[3] else "test/reference/mixed/reports.json"
emm_options(lmer.df = "satterthwaite")

simulate <- function(n = 240) {
  d <- data.frame(
    x = round(rnorm(n), 2), z = round(runif(n, 1, 5), 2), w = round(runif(n, 0.5, 2), 1),
    treatment = sample(c("control", "low dose", "high dose"), n, TRUE), sex = sample(c("f", "m"), n, TRUE),
    site = sample(c("Oslo", "bergen", "Tromso", "alta", "Bodo", "Moss", "hamar", "Vik"), n, TRUE),
    ward = sample(c(2, 10, 33), n, TRUE), rater = sample(5:16, n, TRUE), size = sample(3:12, n, TRUE)
  )
  by <- function(g, sd) rnorm(length(unique(g)), 0, sd)[factor(g)]
  eta <- with(d, 0.5 * x + 0.4 * (treatment == "low dose") * (sex == "m") + by(site, 0.8) + by(paste(site, ward), 0.6) +
    by(rater, 0.7) + by(rater, 0.6) * x + by(rater, 0.5) * log(z) + by(paste(rater, sex), 0.6))
  d$y <- round(10 + eta + rnorm(n, 0, 0.6), 2)
  d$hits <- rbinom(n, d$size, plogis(eta - 0.5))
  d$visits <- rpois(n, d$w * exp(eta / 2))
  d$x[sample(n, 3)] <- NA
  d$site[sample(n, 2)] <- NA
  d
}

case <- function(formula, ..., means = NULL, smaller = NULL, profile = FALSE)
  list(formula = formula, options = list(...), means = means, smaller = smaller, profile = profile)
cases <- list(
  case("y ~ x + (1 | rater)", profile = TRUE),
  case("y ~ x + treatment + (x | rater) + (1 | site)", means = "treatment", smaller = "y ~ x + (1 | rater) + (1 | site)"),
  case("y ~ treatment * sex + (1 | site/ward)", means = c("treatment", "sex")),
  case("y ~ treatment * sex * x + (1 | site) + (x || rater)", contrasts = list(treatment = "helmert", sex = "sum")),
  case("y ~ x * treatment + (x + log(z) | rater)", reml = FALSE, weights = "w", subset = "size > 3", means = "treatment"),
  case("y ~ poly(z, 2) * sex + (0 + sex | rater) + (1 | ward:site)", offset = "x"),
  case("y ~ sex/treatment + (x || site/ward)"),
  case("y ~ 0 + treatment + (1 | rater) + (0 + x | rater)", means = "treatment"),
  case("y ~ x + I(2 * x) + treatment + (1 | site:ward)", means = "treatment"),
  case("y ~ 1 + (sex | rater)", smaller = "y ~ 1 + (1 | rater)"),
  case("cbind(hits, size - hits) ~ x + treatment + (1 | site) + (1 | rater)", family = "binomial", means = "treatment",
    smaller = "cbind(hits, size - hits) ~ x + (1 | site)"),
  case("hits/size ~ x + (x | rater)", family = "binomial", link = "probit", weights = "size"),
  case("visits ~ x + sex + offset(log(w)) + (1 | site)", family = "poisson", means = "sex", profile = count == 1)
)

tight <- list(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10, maxfun = 1e5))
fit <- function(formula, options, data) {
  call <- list(formula = as.formula(formula), data = quote(data))
  for (name in intersect(c("weights", "offset", "subset"), names(options))) call[[name]] <- str2lang(options[[name]])
  if (!is.null(options$contrasts)) call$contrasts <- lapply(options$contrasts, function(kind) paste0("contr.", kind))
  if (is.null(options$family))
    return(do.call("lmer", c(call, REML = !isFALSE(options$reml), control = list(do.call(lmerControl, tight)))))
  family <- do.call(options$family, as.list(options$link))
  do.call("glmer", c(call, family = list(family), control = list(do.call(glmerControl, c(tight, tolPwrss = 1e-13)))))
}
rows <- function(table) unname(as.matrix(table))
text <- function(value) paste(capture.output(suppressMessages(print(value))), collapse = "\n")
few <- function(values) I(unname(head(values, 8)))

describe <- function(case, data) {
  m <- fit(case$formula, case$options, data)
  m@call$control <- NULL
  isLinear <- isLMM(m)
  effects <- ranef(m)
  sds <- as.data.frame(effects)
  aliased <- length(attr(getME(m, "X"), "col.dropped")) > 0
  types <- if (isLinear && length(fixef(m)) > 1) (if (aliased) 1:2 else 1:3)
  tables <- lapply(types, function(type) anova(m, type = type))
  means <- if (!is.null(case$means)) emmeans(m, case$means, data = data[rownames(model.frame(m)), ])
  smaller <- if (!is.null(case$smaller)) fit(case$smaller, case$options, data)
  m1 <- m
  m2 <- smaller
  comparison <- if (!is.null(smaller)) anova(m1, m2)
  c(case[!sapply(case, is.null)], Filter(Negate(is.null), list(
    isSingular = isSingular(m), names = I(names(fixef(m))), table = rows(coef(summary(m))),
    numbers = c(logLik(m), AIC(m), BIC(m), sigma(m), nobs(m), df.residual(m), if (!isREML(m)) deviance(m)),
    components = unname(Map(function(group, v) list(group = group, names = I(rownames(v)), sd = I(unname(attr(v, "stddev")))),
      names(VarCorr(m)), VarCorr(m))),
    effects = Map(function(name, e) list(levels = I(rownames(e)), names = I(names(e)), values = rows(head(e, 4)),
      sd = head(matrix(sds$condsd[sds$grpvar == name], nrow(e)), 4),
      totalNames = I(names(coef(m)[[name]])), totals = rows(head(coef(m)[[name]], 2))), names(effects), effects),
    fitted = few(fitted(m)), residuals = few(residuals(m)), pearson = few(residuals(m, "pearson")),
    population = few(predict(m, re.form = NA)),
    anova = if (length(types) > 0) lapply(tables, rows),
    meanRows = if (!is.null(means)) rows(as.data.frame(means)[-seq_along(case$means)]),
    pairRows = if (!is.null(means)) rows(as.data.frame(pairs(means))[-1]),
    comparison = if (!is.null(comparison)) rows(comparison),
    intervals = if (case$profile) rows(confint(m, "beta_", quiet = TRUE, devtol = 1e-6)),
    texts = Filter(Negate(is.null), list(
      model = text(m), summary = text(summary(m)), anova = if (length(types) == 3) text(tables[[3]]),
      means = if (!is.null(means)) text(means), pairs = if (!is.null(means)) text(pairs(means)),
      comparison = if (!is.null(comparison)) text(comparison)))
  )))
}

sets <- lapply(seq_len(count), function(k) {
  data <- simulate(if (k == 1) 240 else sample(120:400, 1))
  described <- lapply(cases, function(case) try(suppressMessages(suppressWarnings(describe(case, data)))))
  list(data = data, cases = Filter(is.list, described))
})
writeLines(toJSON(sets, auto_unbox = TRUE, digits = I(9), na = "null", dataframe = "columns"), file)
