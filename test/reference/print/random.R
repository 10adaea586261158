# Seeded fits that strain the layout: extreme magnitudes, exact fits, few rows, and long or wide names.

pick <- function(x) x[[sample.int(length(x), 1)]]
chance <- function(p) runif(1) < p
magnitudes <- function(count) 10^(pick(c(0, 1, 3, 6, 12)) * runif(count, -1, 1))

random_names <- function(count) {
  alphabet <- pick(list(letters, letters, c(letters, "é", "重", "量", "한")))
  longest <- pick(c(2, 2, 8, 8, 25, 50, 90))
  paste0(replicate(count, paste(sample(alphabet, sample.int(longest, 1), TRUE), collapse = "")), seq_len(count))
}

random_predictors <- function(n, p) {
  x <- matrix(if (chance(0.3)) sample(-4:4, n * p, TRUE) else rnorm(n * p), n)
  if (p > 1 && chance(0.2)) x[, p] <- 2 * x[, 1]
  colnames(x) <- random_names(p)
  x
}

random_term <- function(names) {
  form <- pick(c(rep("%1$s", 12), "%s:%s", "%s * %s", "I(%s^2/2 - %s)", "ifelse(%s >= 0 & %s != 1, 1, 0)", "%s %%in%% %s"))
  sprintf(form, names[1], pick(names))
}

random_response <- function(family, signal) {
  n <- length(signal)
  bounded <- pmin(pmax(signal, -3), 3)
  switch(sub("quasi", "", family),
    binomial = rbinom(n, 1, plogis(signal)),
    poisson = rpois(n, exp(bounded + pick(c(0, 2, 10)))),
    Gamma = rgamma(n, 5) * magnitudes(1),
    (signal + rnorm(n) * pick(c(0, 1e-8, 0.01, 0.3, 1, 1, 5))) * (if (chance(0.03)) 0 else magnitudes(1))
  )
}

random_model_cases <- function(most_terms) {
  p <- sample.int(pick(c(2, 4, most_terms)), 1)
  n <- p + pick(c(1, 2, 4, 6, 7, 20, 50, 500))
  x <- random_predictors(n, p)
  family <- pick(c(rep("lm", 6), "gaussian", "binomial", "poisson", "Gamma", "quasipoisson", "quasibinomial"))
  d <- as.data.frame(sweep(x, 2, magnitudes(p), "*"))
  d$y <- random_response(family, drop(x %*% sample(c(0, 0, 0.25, -1, 2), p, TRUE)))
  if (n > 3 && chance(0.2)) d$y[sample.int(n, pick(1:2))] <- NA
  d$w <- if (chance(0.2)) sample(0:3, n, TRUE) else 1
  terms <- vapply(seq_len(p), function(j) random_term(colnames(x)[j:p]), "")
  intercept <- chance(0.85)
  fit <- function(size) {
    formula <- reformulate(if (size == 0) "1" else terms[seq_len(size)], "y", intercept)
    call <- if (family == "lm") call("lm", formula) else call("glm", formula, as.name(family))
    eval(as.call(c(as.list(call), data = quote(d), weights = quote(w))))
  }
  model <- fit(if (chance(0.05)) 0 else p)
  sizes <- sample(0:p, pick(c(2, 2, 3, 4, 11)), TRUE)
  others <- lapply(if (chance(0.8)) sort(sizes) else sizes, fit)
  if (family == "lm") return(c(linear_cases(model), list(comparison("lm", others))))
  c(generalized_cases(model), list(comparison("glm", others)))
}

random_prcomp_cases <- function(most_variables) {
  p <- sample.int(most_variables, 1)
  x <- sweep(random_predictors(pick(c(3, 10, 40)), p), 2, magnitudes(p), "*")
  prcomp_cases(prcomp(if (chance(0.4)) unname(x) else x, rank. = if (chance(0.4)) sample.int(p, 1)))
}

# A seed whose model R cannot fit gives no cases.
random_cases <- function(seed, most_terms) {
  set.seed(seed)
  tryCatch(if (seed %% 8 == 0) random_prcomp_cases(most_terms) else random_model_cases(most_terms), error = function(e) list())
}

# Short decimals and near powers of ten, where rounding has ties and carries.
random_numbers <- function(seed) {
  set.seed(seed)
  count <- sample.int(3, 1)
  digits <- pick(c(3, 4, 5, 7))
  mantissas <- pick(list(sample(1e5, count), 10 * sample(10^digits, count) + 5, 10^(digits + 1) - sample(9, count)))
  x <- mantissas * sample(c(1, 1, -1), count, TRUE) / pick(c(2^(0:6), 10^(-3:14)))
  p <- pmin(1, runif(count)^pick(c(1, 5, 15, 60)))
  list(
    values = vec(x), digits = digits, format = vec(format(x, digits = digits)), general = vec(formatC(x, digits = digits)),
    round = vec(round(x, digits)), signif = vec(signif(x, digits)), zapped = vec(zapsmall(x, digits)),
    p = vec(p), pText = vec(format.pval(p, digits))
  )
}
