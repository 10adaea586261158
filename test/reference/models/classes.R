# Records nnet::multinom and MASS::polr on random problems. Arguments: the number of each, a seed, and another folder.
library(MASS)
library(nnet)
arguments <- commandArgs(trailingOnly = TRUE)
count <- if (length(arguments) > 0) as.integer(arguments[1]) else 9
set.seed(if (length(arguments) > 1) as.integer(arguments[2]) else 1)
here <- if (length(arguments) > 2) arguments[3] else "test/reference/models"
source("test/reference/json.R")

RIGHT_SIDES <- c("x + z", "x * g", "g + log(s) + z", "1", "poly(x, 2) + g", "x + h", "x + z + g:s", "x + I(2 * x) + g",
                 "z + h + h:x")
QUANTILES <- list(logit = qlogis, probit = qnorm, cloglog = function(p) log(-log(1 - p)))

chance <- function(p) runif(1) < p

# h has enough levels for its columns to be read as sparse ones.
predictors <- function(right) {
  n <- if (grepl("h:x", right)) 700 else if (grepl("h", right)) 300 else sample(40:120, 1)
  data.frame(
    x = round(rnorm(n), 2), z = round(rnorm(n, 2, 3), 1), s = round(rexp(n) + 0.1, 2), o = round(rnorm(n, 0, 0.5), 1),
    g = sample(c("a", "b", "c"), n, TRUE), h = sample(letters[1:17], n, TRUE),
    w = sample(if (chance(0.5)) 0:4 else c(0.25, 1, 1.5), n, TRUE), id = sample(12, n, TRUE)
  )
}

signal <- function(data, strength) strength * (rnorm(1) * data$x + rnorm(1) * data$z / 4 + rnorm(3)[factor(data$g)] / 2)

fit_multinom <- function(formula, data) {
  do.call(multinom, list(formula, data, weights = quote(w), trace = FALSE, reltol = 1e-16, abstol = 0, maxit = 5000))
}

# Its own start often fails. A second run, from the end of the first, gains digits.
fit_polr <- function(formula, data, link) {
  method <- if (link == "logit") "logistic" else link
  shares <- cumsum(tapply(data$w, data$y, sum)) / sum(data$w)
  slopes <- ncol(model.matrix(formula, data)) - 1
  fit <- list(coefficients = numeric(slopes), zeta = QUANTILES[[link]](head(shares, -1)))
  for (round in 1:2) {
    fit <- do.call(polr, list(formula, data, weights = quote(w), start = c(fit$coefficients, fit$zeta), method = method,
                              Hess = TRUE, control = list(reltol = 1e-16, maxit = 5000, ndeps = rep(1e-4, slopes + length(fit$zeta)))))
  }
  fit
}

# sandwich takes the sum of the weights for the number of rows, so the parts are put together here.
robust_se <- function(fit, data) {
  scores <- sandwich::estfun(fit)
  # Its scores ignore a multinom's weights and a polr's offset, and then do not sum to 0.
  if (max(abs(colSums(scores))) > 1e-2) return(NULL)
  of <- function(sums) vec(sqrt(diag(vcov(fit) %*% crossprod(sums) %*% vcov(fit))))
  list(hc0 = of(scores), clustered = of(rowsum(scores, data$id)))
}

# From after the call, which differs, since ours has no data argument.
printed <- function(x) {
  lines <- capture.output(print(x))
  paste(lines[-seq_len(which(lines == "")[1])], collapse = "\n")
}

case_of <- function(kind, k) {
  right <- RIGHT_SIDES[(k - 1) %% length(RIGHT_SIDES) + 1]
  data <- predictors(right)
  n <- nrow(data)
  classes <- if (grepl("h", right)) 3 else sample(if (kind == "polr") 3:6 else 2:5, 1)
  strength <- if (grepl("h", right)) 0.3 else sample(c(0.3, 1, 1, 3), 1)
  options <- list(weights = "w")
  if (chance(0.5)) {
    data$w <- 1
    options <- list(maxIterations = 200)
  }
  left <- "y"
  if (kind == "polr") {
    options$link <- names(QUANTILES)[(k + (k - 1) %/% length(RIGHT_SIDES)) %% 3 + 1]
    latent <- signal(data, strength) + QUANTILES[[options$link]](runif(n))
    data$y <- cut(rank(latent), classes, labels = FALSE)
    if (chance(0.3)) right <- paste(right, "+ offset(o)")
  } else {
    odds <- exp(replicate(classes, signal(data, strength)))
    data$y <- apply(odds, 1, function(p) sample(classes, 1, prob = p))
    if (k %% 4 == 0) {
      names <- paste0("n", seq_len(classes))
      data[names] <- t(apply(odds, 1, function(p) rmultinom(1, sample(5, 1), p)))
      left <- sprintf("cbind(%s)", toString(names))
    } else if (chance(0.3)) {
      offsets <- if (classes == 2) "o" else sprintf("cbind(%s)", toString(rep_len(c("o", "s", "x"), classes)))
      right <- sprintf("%s + offset(%s)", right, offsets)
    }
    if (chance(0.15) && !startsWith(right, "1")) right <- paste(right, "- 1")
  }
  if (any(tapply(data$w, factor(data$y, seq_len(classes)), sum, default = 0) == 0)) return(case_of(kind, k))

  text <- paste(left, "~", right)
  used <- union(all.vars(as.formula(text)), c(options$weights, "id"))
  given <- lapply(data[used], vec)
  data$y <- factor(data$y)
  # nnet shares the effect out among aliased columns, and polr keeps them where it is given a start.
  formula <- as.formula(sub(" + I(2 * x)", "", text, fixed = TRUE))
  fit <- suppressWarnings(if (kind == "polr") fit_polr(formula, data, options$link) else fit_multinom(formula, data))
  coefficients <- if (kind == "polr") c(coef(fit), fit$zeta) else as.vector(t(coef(fit)))
  # nnet has no covariance beside an offset.
  covariance <- tryCatch(suppressWarnings(vcov(fit)), error = function(e) NULL)
  expected <- list(
    classes = vec(if (is.null(fit$lab)) fit$lev else fit$lab), names = vec(as.character(colnames(covariance))), coefficients = vec(coefficients), deviance = deviance(fit), rank = fit$edf,
    aic = AIC(fit), bic = BIC(fit), lastShare = vec(fitted(fit)[1:5, ncol(fitted(fit))])
  )
  if (!is.null(covariance)) {
    expected$se <- vec(suppressWarnings(sqrt(diag(covariance))))
    expected <- c(expected, tryCatch(suppressWarnings(robust_se(fit, data)), error = function(e) NULL))
    if (!grepl("h", right)) expected$printed <- suppressWarnings(c(printed(fit), printed(summary(fit))))
  }
  list(kind = kind, formula = text, options = options, data = given, expected = expected)
}

cases <- list()
for (kind in c("multinom", "polr")) for (k in seq_len(count)) cases[[paste(kind, k)]] <- case_of(kind, k)
record("classes", cases)

# The methods that refit would keep a start of the wrong length.
housing_of <- function(formula) {
  do.call(polr, list(formula, transform(housing, y = Sat), weights = quote(Freq), Hess = TRUE, control = list(reltol = 1e-16)))
}
table_of <- function(table) unname(as.matrix(as.data.frame(table)))
ordinal <- housing_of(y ~ Infl + Type + Cont)
nominal <- fit_multinom(y ~ Infl + Type + Cont, transform(housing, y = Sat, w = Freq))
record("housing", list(
  data = lapply(housing, function(column) if (is.factor(column)) list(codes = as.integer(column) - 1, levels = levels(column)) else column),
  polr = list(
    coefficients = unname(c(coef(ordinal), ordinal$zeta)), nobs = nobs(ordinal), dfResidual = ordinal$df.residual,
    confint = unname(suppressMessages(confint(ordinal))), drop1 = table_of(drop1(ordinal, test = "Chisq")),
    comparison = unlist(anova(housing_of(y ~ Infl + Type), ordinal)[2, c(2, 3, 5, 6, 7)], use.names = FALSE),
    kept = labels(terms(step(housing_of(y ~ Infl * Type * Cont), trace = 0)))
  ),
  multinom = list(
    coefficients = as.vector(t(coef(nominal))), confint = unname(confint(nominal)[, , 1]),
    terms = table_of(car::Anova(nominal)),
    comparison = unlist(anova(fit_multinom(y ~ Infl, transform(housing, y = Sat, w = Freq)), nominal)[2, c(2, 3, 5, 6, 7)], use.names = FALSE)
  )
))
