# Fits a formula to columns of doubles, and prints each figure's name and its values with every digit.
# Arguments: the file, the columns' names with commas between them, the formula and the tolerance.

args <- commandArgs(trailingOnly = TRUE)
columns <- strsplit(args[2], ",")[[1]]
cells <- readBin(args[1], "double", file.size(args[1]) / 8)
data <- as.data.frame(matrix(cells, ncol = length(columns), dimnames = list(NULL, columns)))

fit <- lm(as.formula(args[3]), data, tol = as.numeric(args[4]))
report <- summary(fit)
table <- anova(fit)
figures <- list(
  coefficients = coef(fit), se = coef(report)[, 2], s = report$sigma, rSquared = report$r.squared,
  between = table[1, "Sum Sq"], within = deviance(fit), f = table[1, "F value"]
)
for (name in names(figures)) writeLines(paste(c(name, sprintf("%.17g", figures[[name]])), collapse = " "))
