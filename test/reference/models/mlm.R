# Records lm with several responses on random data: Rscript test/reference/models/mlm.R [count] [first seed]

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
given <- as.integer(commandArgs(TRUE))
seeds <- seq(c(given[-1], 1)[1], length.out = c(given, 8)[1])
options(width = 80, warn = -1, useFancyQuotes = TRUE)
source(file.path(here, "../json.R"))

random_case <- function(seed) {
  set.seed(seed)
  n <- sample(if (seed > 100) c(7, 30, 200, 1500) else c(25, 30), 1)
  data <- data.frame(
    x = round(rnorm(n), 2), z = round(runif(n), 2), g = sample(rep_len(paste0("g", 100 + seq_len(max(2, n %/% 20))), n)),
    h = sample(rep_len(letters[seq_len(max(2, n %/% 70))], n)), w = sample(c(0, 1, 1, 2, 0.5, 3), n, TRUE)
  )
  data <- transform(data, a = round(x + rnorm(n), 2), b = round(sample(c(0, 1e4), 1) + z + rnorm(n), 2), c = rpois(n, 3))
  if (runif(1) < 0.3) data$b[sample(n, 1)] <- NA
  formula <- paste(
    sample(c("cbind(a, b)", "cbind(c, b, a)", "cbind(a, twice = 2 * a, c)"), 1), "~",
    sample(c("x + g", "x + g + h", "0 + g + z", "x + I(2 * x) + z", "poly(x, 2) + offset(z)", "x * h + g", "1"), 1)
  )
  weights <- if (runif(1) < 0.4) data$w
  fit <- do.call(lm, list(formula(formula), data, weights = weights))
  printed <- capture.output(fit)
  list(
    formula = formula, data = lapply(data, vec), options = c(list(missing = "omit"), if (!is.null(weights)) list(weights = "w")),
    expected = list(
      responses = vec(colnames(coef(fit))), coefficients = unname(coef(fit)), predictions = unname(predict(fit, data[1:3, ])),
      se = unname(lapply(summary(fit), function(one) vec(coef(one)[, 2][match(rownames(coef(fit)), rownames(coef(one)))]))),
      table = paste(printed[grep("^Coefficients", printed):(length(printed) - 1)], collapse = "\n")
    )
  )
}

record("mlm", setNames(lapply(seeds, random_case), paste("seed", seeds)))
