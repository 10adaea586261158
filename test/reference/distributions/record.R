# Records R's d, p and q functions at random parameters, its results at the ends of their ranges, and its random numbers.
# Rscript test/reference/distributions/record.R [cases for each family] [seed] [extremity] [folder]
# Parameters span 10^-extremity to 10^(2 extremity). Above the default, R's own errors show: exact.py settles those.

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(here, "../json.R"))
given <- commandArgs(TRUE)
argument <- function(i, otherwise) if (length(given) >= i) given[i] else otherwise
count <- as.integer(argument(1, 30))
set.seed(as.integer(argument(2, 1)))
extremity <- as.numeric(argument(3, 2))
here <- argument(4, here)
options(warn = -1)

short <- function(x) as.numeric(sprintf("%.6g", x))
spread <- function(from, to) short(10^runif(1, from, to))
positive <- function() if (runif(1) < 0.4) spread(-0.5, 2) else spread(-extremity, 2 * extremity)
whole <- function(most = 15) min(ceiling(positive()), 10^most)
chance <- function() switch(sample(3, 1), short(runif(1)), spread(-extremity, 0), 1 - spread(-min(extremity, 15), -1))

families <- list(
  norm = function() list(mean = short(rnorm(1)), sd = positive()),
  lnorm = function() list(meanlog = short(rnorm(1)), sdlog = spread(-2, 1)),
  t = function() list(positive()),
  chisq = function() list(positive()),
  f = function() list(positive(), positive()),
  beta = function() list(positive(), positive()),
  gamma = function() list(positive(), scale = positive()),
  exp = function() list(rate = positive()),
  weibull = function() list(spread(-1, 2), scale = positive()),
  logis = function() list(location = short(rnorm(1)), scale = positive()),
  unif = function() list(min = -positive(), max = positive()),
  binom = function() list(whole(), chance()),
  pois = function() list(positive()),
  nbinom = function() list(positive(), chance()),
  hyper = function() {
    urn <- list(whole(7), whole(7))
    c(urn, round(runif(1) * (urn[[1]] + urn[[2]])))
  }
)

# A call as our functions take it: the name, the arguments in order, and the options.
call <- function(name, x, parameters, ...) {
  all <- c(list(x), parameters, list(...))
  named <- if (is.null(names(all))) logical(length(all)) else nzchar(names(all))
  value <- do.call(name, all)
  options <- all[named]
  names(options) <- sub("lower.tail", "lowerTail", sub("log.p", "logP", names(options), fixed = TRUE), fixed = TRUE)
  list(name, c(unname(all[!named]), if (any(named)) list(options)), value)
}

randomCalls <- function(family) {
  parameters <- families[[family]]()
  lower <- runif(1) < 0.5
  logP <- -switch(sample(3, 1), spread(-1, 1), spread(-10 * extremity, 2.5), spread(1, 1.5 + extremity))
  isLog <- logP < -700 || logP > -1e-10 || runif(1) < 0.5
  quantile <- call(paste0("q", family), if (isLog) logP else short(exp(logP)), parameters, lower.tail = lower, log.p = isLog)
  x <- as.numeric(sprintf("%.15g", quantile[[3]]))
  # Some of R's quantiles fail far out. By default, only those that its own distribution function confirms are kept.
  margin <- if (family %in% c("binom", "pois", "nbinom", "hyper")) c(-1, 0) else c(-1e-11, 1e-11) * abs(x)
  around <- call(paste0("p", family), x + margin, parameters, lower.tail = lower, log.p = TRUE)[[3]]
  isConfirmed <- isTRUE(prod(sign(around - if (isLog) logP else log(quantile[[2]][[1]]))) < 0)
  if (!isConfirmed && extremity <= 2) return(NULL)
  c(list(quantile), if (is.finite(x)) list(
    call(paste0("d", family), x, parameters, log = runif(1) < 0.5),
    call(paste0("p", family), x, parameters, lower.tail = lower, log.p = isLog),
    call(paste0("p", family), x, parameters, lower.tail = !lower, log.p = runif(1) < 0.5)
  ))
}

# R has only absolute accuracy for these, so they are recorded as plain probabilities.
roughCalls <- list(
  "noncentral t" = function() {
    ncp <- short(rnorm(1, 0, 2 * extremity))
    list(call("pt", short(ncp + rnorm(1, 0, extremity)), list(positive(), ncp = ncp), lower.tail = runif(1) < 0.5))
  },
  "noncentral chisq" = function() {
    parameters <- list(spread(-extremity, 2 + extremity / 2), ncp = spread(-extremity, 1 + extremity / 2))
    mean <- parameters[[1]] + parameters$ncp
    list(call("pchisq", short(mean * exp(rnorm(1, 0, extremity / sqrt(1 + mean)))), parameters, lower.tail = runif(1) < 0.5))
  },
  tukey = function() {
    parameters <- list(1 + ceiling(spread(-0.5, 1 + extremity / 4)), 2 + ceiling(spread(1 - extremity / 4, 2 + extremity / 2)))
    list(call("ptukey", spread(-0.3, 1), parameters, lower.tail = runif(1) < 0.5), call("qtukey", short(runif(1, 0.5, 0.99)), parameters))
  }
)

repeated <- function(make) do.call(c, replicate(count, make(), simplify = FALSE))
record("random", c(sapply(names(families), function(name) repeated(function() randomCalls(name)), simplify = FALSE), lapply(roughCalls, repeated)))

degenerate <- list(
  norm = list(list(), list(mean = 1, sd = 0), list(sd = Inf), list(mean = Inf)),
  lnorm = list(list(), list(sdlog = 0)),
  t = list(list(3), list(Inf)),
  chisq = list(list(0), list(1), list(2), list(3)),
  f = list(list(1, 5), list(2, 5), list(3, Inf), list(Inf, 3), list(Inf, Inf)),
  beta = list(list(0, 0), list(0, 2), list(2, 0), list(Inf, Inf), list(Inf, 2), list(2, Inf), list(1, 3), list(3, 1), list(0.5, 0.5)),
  gamma = list(list(0), list(1, rate = 2), list(Inf)),
  exp = list(list(rate = 2), list(rate = 0)),
  weibull = list(list(0.5), list(1, scale = 2), list(2)),
  logis = list(list(), list(location = Inf)),
  unif = list(list(), list(min = 1, max = 1)),
  binom = list(list(0, 0.5), list(2, 0), list(2, 1), list(2, 0.5)),
  pois = list(list(0), list(2), list(Inf)),
  nbinom = list(list(0, 0.5), list(2, 1), list(2, 0.5)),
  hyper = list(list(0, 0, 0), list(2, 0, 1), list(0, 2, 1), list(2, 3, 0), list(2, 3, 5), list(3, 2, 4))
)
points <- vec(c(-Inf, -1, -1e-9, 0, 0.5, 1 - 1e-9, 1, 2, Inf, NaN))
shares <- vec(c(0, 0.25, 0.5, 1, NaN))
record("ends", sapply(names(degenerate), simplify = FALSE, function(family) {
  do.call(c, lapply(degenerate[[family]], function(parameters) list(
    call(paste0("d", family), points, parameters),
    call(paste0("p", family), points, parameters),
    call(paste0("p", family), points, parameters, lower.tail = FALSE, log.p = TRUE),
    call(paste0("q", family), shares, parameters),
    call(paste0("q", family), log(shares), parameters, lower.tail = FALSE, log.p = TRUE)
  )))
}))

# Each draw gives its last three values, and moves the stream on for the next.
seeds <- c(0, 1, -1, -123456, 2147483647, -2147483647, sample(1e9, max(count - 30, 0)))
record("streams", sapply(as.character(seeds), simplify = FALSE, function(seed) {
  set.seed(as.integer(seed))
  draw <- function(name, n, ...) {
    values <- if (name == "sample") sample.int(n, ...) - 1 else do.call(name, list(n, ...))
    list(name, c(list(n), if (...length() > 0) list(list(...))), vec(tail(values, 3)))
  }
  list(
    draw("runif", 1000), draw("rnorm", 2000), draw("runif", 2, min = 3, max = 3), draw("rnorm", 2, sd = 0),
    draw("runif", 3, min = -2, max = 5), draw("rnorm", 3, mean = 2, sd = 3), draw("sample", 1), draw("sample", 0), draw("sample", 1025),
    draw("sample", 65536, size = 9, replace = TRUE), draw("sample", 32768, size = 9), draw("sample", 65537, size = 100),
    draw("sample", 1e7, size = 15000), draw("sample", 1e7 + 1, size = 15000), draw("sample", 1e7 + 1, size = 30000),
    draw("sample", 2147483647, size = 5), draw("sample", 2147483647, size = 5, replace = TRUE), draw("runif", 1)
  )
}))
