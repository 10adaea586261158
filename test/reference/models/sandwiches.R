# Records sandwich covariances of random models, with lmtest's tests. Arguments: the count, the seed, and the file.
suppressMessages({
  library(sandwich)
  library(lmtest)
})
arguments <- commandArgs(trailingOnly = TRUE)
count <- if (length(arguments) > 0) as.integer(arguments[1]) else 48
set.seed(if (length(arguments) > 1) as.integer(arguments[2]) else 1)
path <- if (length(arguments) > 2) arguments[3] else "test/reference/models/sandwiches.json"

pick <- function(...) {
  choices <- list(...)
  choices[[sample.int(length(choices), 1)]]
}

families <- list(
  list("binomial", "logit"), list("binomial", "probit"), list("poisson", "log"), list("quasipoisson", "log"),
  list("Gamma", "log"), list("Gamma", "inverse"), list("gaussian", "identity")
)

random_data <- function(rows, levels, family) {
  draw <- function(count) sample(rep_len(seq_len(count), rows))
  d <- data.frame(x = round(rnorm(rows), 2), z = round(runif(rows), 2), f = paste0("f", 100 + draw(levels)))
  d$a <- pick(draw(pick(2, 7, 20)), as.integer(factor(d$f)), sample(rows), pmin(rgeom(rows, 0.3), 9))
  d$b <- letters[sample(pick(3, 12), rows, TRUE)]
  d$c <- draw(5) / 4
  d$w <- pick(sample(3, rows, TRUE), sample(0:5, rows, TRUE), sample(2, rows, TRUE) * (d$b != "a"))
  eta <- d$x / 3 + sin(d$a) / 3
  d$y <- switch(family,
    binomial = rbinom(rows, 1, plogis(eta)),
    poisson = ,
    quasipoisson = rpois(rows, 6 * exp(eta)),
    Gamma = round(0.1 + rgamma(rows, 6, 2 / exp(eta / 2)), 2),
    round(eta + rnorm(rows) * exp(d$x), 2)
  )
  d$x <- d$x * pick(1, 1, 1e-6, 1e6)
  if (runif(1) < 0.3) d$x[sample(rows, 2)] <- NA
  d
}

covariance_of <- function(model, data, vcov) {
  if (is.character(vcov)) return(vcovHC(model, vcov))
  if (!is.null(vcov$neweyWest)) return(NeweyWest(model, vcov$neweyWest, prewhite = FALSE))
  vcovCL(model, data[unlist(vcov$cluster)])
}

record <- function(k) {
  is_wide <- k %% 7 == 0
  family <- if (runif(1) < 0.5) list("lm") else do.call(pick, if (is_wide) families[3:5] else families)
  data <- if (is_wide) random_data(330, 110, family[[1]]) else random_data(sample(30:50, 1), 3, family[[1]])
  formula <- if (is_wide) pick("y ~ x + f + z", "y ~ f + x + b + I(2 * x)", "y ~ 0 + f + x:b") else
    pick("y ~ x", "y ~ x * f", "y ~ x + I(2 * x) + z", "y ~ 0 + f + z", "y ~ x + offset(z / 10)", "y ~ 1")
  ways <- function(...) list(cluster = list(...))
  vcov <- list(
    "HC0", ways("a"), "HC1", ways("a", "b"), "HC2", list(neweyWest = pick(0, 1, 4, 20)), "HC3", ways("b"), ways("c", "a", "b")
  )[[k %% 9 + 1]]
  options <- list(vcov = vcov)
  if (runif(1) < 0.5) options$weights <- "w"
  if (runif(1) < 0.3) options$subset <- "z > 0.1"
  if (is.list(vcov) && "a" %in% vcov$cluster && runif(1) < 0.3) data$a[3] <- NA
  if (is.list(vcov) && !is.null(vcov$neweyWest)) data$w <- pmax(data$w, 1)

  # The rows go before the fit, since sandwich counts those of weight 0 in some of its factors and not in others.
  kept <- data[complete.cases(data[c(all.vars(as.formula(formula)), if (is.list(vcov)) unlist(vcov$cluster))]), ]
  if (!is.null(options$subset)) kept <- kept[kept$z > 0.1, ]
  if (is.null(options$weights)) kept$w <- 1
  # A level that only rows of weight 0 have would be a column for us, and none here.
  if (!setequal(kept$f[kept$w > 0], kept$f) || (grepl("b", formula) && !setequal(kept$b[kept$w > 0], kept$b))) return(NULL)
  kept <- kept[kept$w > 0, ]
  is_linear <- family[[1]] == "lm"
  model <- if (is_linear) lm(as.formula(formula), kept, weights = w) else
    glm(as.formula(formula), get(family[[1]])(family[[2]]), kept, weights = w)
  # What R makes of a leverage of 1, or of separation, is rounding.
  if (max(hatvalues(model)) > 0.999 && is.character(vcov) && vcov %in% c("HC2", "HC3")) return(NULL)
  if (!is_linear && (!model$converged || max(abs(model$linear.predictors)) > 12)) return(NULL)
  if (!is_linear) options <- c(options, family = family[[1]], link = family[[2]])

  v <- covariance_of(model, kept, vcov)
  counts <- if (is.list(vcov)) vapply(kept[unlist(vcov$cluster)], function(ids) length(unique(ids)), 0)
  df <- if (!is_linear) Inf else if (length(counts) > 0) min(counts) - 1 else model$df.residual
  test <- coeftest(model, v, df = df)
  estimated <- names(which(!is.na(coef(model))))
  x <- model.matrix(model)[1:3, estimated, drop = FALSE]
  slopes <- setdiff(estimated, "(Intercept)")
  scales <- sqrt(diag(vcov(model, complete = FALSE)))
  scaled <- v / outer(scales, scales)
  is_definite <- length(slopes) > 0 && min(eigen(scaled[slopes, slopes], TRUE, TRUE)$values) > 1e-8
  t <- coef(model)[slopes] / scales[slopes]
  list(
    formula = formula, isLinear = is_linear, options = options, data = as.list(data), rows = as.integer(rownames(x)) - 1,
    # In units of the classical errors: each variance, and the sum of each row with alternating signs.
    variances = I(diag(scaled)), sums = I(drop(scaled %*% (-1)^seq_along(scales))),
    p = I(head(test[estimated, 4], 3)), lower = I(head(confint(test, level = 0.9)[estimated, 1], 3)),
    rowVariances = rowSums(x %*% v * x) / pmax(rowSums(x %*% vcov(model, complete = FALSE) * x), 1e-300),
    f = if (is_linear && is_definite) sum(t * solve(scaled[slopes, slopes], t)) / length(slopes)
  )
}

cases <- list()
for (k in seq_len(count)) {
  for (attempt in 1:50) {
    case <- tryCatch(suppressWarnings(record(k)), error = function(e) NULL)
    if (!is.null(case)) break
  }
  cases[[k]] <- Filter(Negate(is.null), case)
}
lines <- vapply(cases, jsonlite::toJSON, "", auto_unbox = TRUE, digits = I(12), na = "null")
writeLines(c("[", paste0(lines, c(rep(",", count - 1), "")), "]"), path)
