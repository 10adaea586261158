# Records what R prints, in a UTF-8 locale: Rscript test/reference/print/record.R [seeds]
# Many seeds make a wider comparison than is worth keeping.

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
seeds <- as.integer(c(commandArgs(TRUE), 8)[1])
options(width = 80, warn = -1, useFancyQuotes = TRUE)
source(file.path(here, "reports.R"))
source(file.path(here, "random.R"))
source(file.path(here, "..", "json.R"))

cars <- transform(mtcars, twice = 2 * wt, zero = 0, gaps = replace(hp, 1, NA))
odd <- data.frame(y = c(1, 3, 2, 7, 5, 4), g = c("a", "b\\c", "d\n\"e", "f\001", "e\u0301😀", "重量\u2028"))
level <- data.frame(x = 1:4, y = c(1, 2, 2, 1.0001))
large <- data.frame(x = sin(1:100002), y = cos(1:100002))
fits <- list(
  "a factor" = linear_cases(lm(mpg ~ wt + factor(cyl), cars)),
  "few weighted rows, aliased and missing" = linear_cases(lm(mpg ~ wt + twice + gaps, cars[1:7, ], weights = qsec)),
  "no residual degrees of freedom" = linear_cases(lm(mpg ~ wt + hp, cars[3:5, ])),
  "no coefficients" = c(linear_cases(lm(mpg ~ 0, cars)), generalized_cases(glm(carb ~ 0, poisson, cars))),
  "all aliased" = linear_cases(lm(mpg ~ 0 + zero, cars)),
  "a response of zeros" = linear_cases(lm(zero ~ wt, cars)),
  "an infinite statistic" = linear_cases(lm(cyl ~ 1, cars[c(1, 2, 4, 6), ])),
  "names with escapes" = linear_cases(lm(y ~ g, odd)),
  "round degrees of freedom" = c(linear_cases(lm(y ~ x, large)), generalized_cases(glm(y ~ x, gaussian, large))),
  "logistic" = generalized_cases(glm(am ~ wt + twice + gaps, binomial, cars)),
  "quasi, excluding a row" = generalized_cases(glm(carb ~ gaps, quasipoisson, cars[1:6, ], na.action = na.exclude)),
  "saturated" = generalized_cases(glm(mpg ~ wt, gaussian, cars[2:3, ])),
  "models of one size" = list(comparison("lm", list(lm(mpg ~ wt, cars), lm(mpg ~ hp, cars), lm(mpg ~ qsec + am, cars)))),
  "a term that explains nothing" = list(comparison("lm", list(lm(y ~ 1, level), lm(y ~ x, level)))),
  "USArrests" = prcomp_cases(prcomp(USArrests)),
  "unnamed variables" = prcomp_cases(prcomp(unname(as.matrix(mtcars)), rank. = 7)),
  "no variance" = prcomp_cases(prcomp(matrix(1, 3, 2)))
)
for (seed in seq_len(seeds)) fits[[paste("seed", seed)]] <- random_cases(seed, most_terms = if (seeds > 100) 25 else 6)

record("reports", Filter(length, fits))
record("numbers", setNames(lapply(seq_len(10 * seeds), random_numbers), paste("seed", seq_len(10 * seeds))))
