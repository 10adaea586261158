# Records test/reference/models/glmnet.json: glmnet and cv.glmnet on random problems.
# Usage: Rscript test/reference/models/glmnet.R [count] [first seed] [file]
# No data are stored, since test/models/glmnet/support.ts draws the same numbers from the same seeds.
suppressMessages(library(glmnet))
args <- commandArgs(TRUE)
count <- if (length(args) > 0) as.integer(args[1]) else 36
first <- if (length(args) > 1) as.integer(args[2]) else 1
file <- if (length(args) > 2) args[3] else "test/reference/models/glmnet.json"
TIGHT <- list(thresh = 1e-16, maxit = 1e6)

pick <- function(...) list(...)[[sample.int(...length(), 1)]]

describe <- function(seed) {
  set.seed(-seed)
  family <- c("gaussian", "binomial", "poisson")[seed %% 3 + 1]
  wide <- runif(1) < 0.3
  n <- if (wide) pick(30, 45, 60) else pick(50, 120, 300)
  list(
    seed = seed, family = family, form = c("dense", "sparse", "factors")[seed %/% 3 %% 3 + 1],
    n = n, p = if (wide) n + pick(0, 1, 40) else pick(2, 5, 12, 20),
    rho = pick(0, 0.5, 0.9), signal = pick(0.2, 0.7, 1.5), units = pick(0, 0, 2),
    weights = runif(1) < 0.4, offset = runif(1) < 0.3, factors = runif(1) < 0.3,
    alpha = pick(1, 1, 1, 0.5, 0.1, 0), standardize = runif(1) < 0.75, intercept = runif(1) < 0.85,
    nlambda = pick(100, 30, 15), folds = pick(3, 5, 5, 10, n %/% 2),
    measure = if (family == "binomial") pick("deviance", "deviance", "mse", "mae", "class", "auc") else pick("deviance", "deviance", "mse", "mae")
  )
}

simulate <- function(s) {
  set.seed(s$seed)
  n <- s$n
  x <- matrix(rnorm(n * s$p), n) * sqrt(1 - s$rho) + rnorm(n) * sqrt(s$rho)
  kept <- runif(n * s$p) < 0.3
  if (s$form == "sparse") x <- x * kept
  g <- floor(runif(n) * 6)
  h <- floor(runif(n) * 3)
  eta <- s$signal * (x[, 1] - 0.7 * x[, 2] + (s$form == "factors") * (g %% 2 - 0.5))
  w <- 0.2 + 2 * runif(n)
  w[7] <- 0
  offset <- 0.3 * rnorm(n)
  noise <- rnorm(n)
  u <- runif(n)
  eta <- eta + s$offset * offset
  y <- switch(s$family, gaussian = 3 + 4 * (eta + noise), binomial = 1 * (u < plogis(eta)), poisson = floor(-2 * exp(eta / 2) * log(u)))
  x <- t(t(x) * 10^(s$units * (runif(s$p) - 0.5)))
  if (s$form == "factors") x <- model.matrix(~ x + factor(g) * factor(h))[, -1]
  factors <- rep(1, ncol(x))
  if (s$factors) factors <- rep(c(2, 0, 1, Inf, 0.5, rep(c(1, 3), ncol(x))), length = ncol(x))
  list(x = x, y = y, w = if (s$weights) w else rep(1, n), offset = if (s$offset) offset, factors = factors)
}

objective <- function(s, d, fit) {
  v <- d$w / sum(d$w)
  offset <- if (s$offset) d$offset else 0
  spread <- function(z, centred) sqrt(sum(v * (z - centred * sum(v * z))^2))
  sx <- if (s$standardize) apply(d$x, 2, spread, TRUE) else 1
  sy <- if (s$family == "gaussian") spread(d$y - offset, s$intercept) else 1
  q <- ifelse(is.finite(d$factors), d$factors, 1)
  b <- as.matrix(fit$beta)
  eta <- t(t(d$x %*% b) + fit$a0) + offset
  y <- d$y
  loss <- switch(s$family,
    gaussian = (y - eta)^2 / 2,
    binomial = -plogis((2 * y - 1) * eta, log.p = TRUE),
    poisson = ifelse(y > 0, y * log(y), 0) - y * eta - y + exp(eta)
  )
  penalty <- colSums(q / mean(q) * (s$alpha * abs(sx * b) + (1 - s$alpha) / 2 * (sx * b)^2 / sy))
  colSums((v * loss)[v > 0, , drop = FALSE]) + fit$lambda * penalty
}

table_of <- function(fit) paste(tail(capture.output(print(fit)), if (inherits(fit, "cv.glmnet")) 5 else length(fit$lambda) + 1), collapse = "\n")

record <- function(seed) {
  s <- describe(seed)
  d <- simulate(s)
  x <- if (s$form == "sparse") as(d$x, "CsparseMatrix") else d$x
  fit <- function(fitter, ...) {
    fitter(x, d$y, family = s$family, weights = d$w, offset = d$offset, alpha = s$alpha, nlambda = s$nlambda,
           standardize = s$standardize, intercept = s$intercept, penalty.factor = d$factors, ...)
  }
  usual <- fit(glmnet)
  set.seed(seed)
  cv <- fit(cv.glmnet, nfolds = s$folds, type.measure = if (s$measure == "deviance") "default" else s$measure, control = TIGHT)
  tight <- cv$glmnet.fit
  at <- sqrt(tight$lambda[3] * tight$lambda[4])
  list(
    problem = s, lambda = signif(usual$lambda[1:2], 12), objective = signif(objective(s, d, usual), 12),
    printed = table_of(tight), at = at, coefficients = signif(as.vector(coef(tight, s = at)), 7), nullDeviance = tight$nulldev,
    error = signif(cv$cvm, 7), errorSe = signif(cv$cvsd, 7), chosen = as.vector(cv$index) - 1, printedCv = table_of(cv)
  )
}

# A problem on which glmnet itself gives up has no reference.
give_up <- function(warning) {
  if (grepl("error code|convergence", conditionMessage(warning))) stop(warning$message)
  invokeRestart("muffleWarning")
}
lines <- lapply(first + seq_len(count) - 1, function(seed) {
  case <- tryCatch(withCallingHandlers(record(seed), warning = give_up), error = function(error) message(seed, ": ", conditionMessage(error)))
  if (!is.null(case)) paste0('"seed ', seed, '": ', jsonlite::toJSON(case, auto_unbox = TRUE, digits = I(15), na = "null"))
})
writeLines(c("{", paste(unlist(lines), collapse = ",\n"), "}"), file)
