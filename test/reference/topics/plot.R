smooth <- function(x, y, passes = 3) {
  curve <- lowess(x, y, iter = passes)
  list(x = vec(x), y = vec(y), passes = passes, smoothX = vec(curve$x), smoothY = vec(curve$y))
}

# Too many points to store, so the tests make them by the same arithmetic.
i <- seq_len(50000)
x <- -log((i * 7919) %% 50021 / 50021)
y <- sin(x) + tan(i) / 10
large <- lowess(x, y)
at <- seq(min(x), max(x), length.out = 25)

record("lowess", list(
  small = list(
    "cars, with ties" = smooth(cars$speed, cars$dist),
    "quakes, closer than the step" = smooth(quakes$depth[1:200], quakes$mag[1:200]),
    "a binary response" = smooth(mtcars$wt, mtcars$am, 0),
    "three groups" = smooth(as.numeric(PlantGrowth$group), PlantGrowth$weight),
    "one group holding most points" = smooth(c(rep(1, 8), 2, 5), c(3, 1, 4, 1, 5, 9, 2, 6, 5, 3)),
    "a far point" = smooth(c(1:9, 1e4), c(3, 1, 4, 1, 5, 9, 2, 6, 5, 30)),
    "outliers" = smooth(1:12, c(90, -70, 4, 1, 5, 9, 2, 6, 5, 3, 5, 80)),
    "three points" = smooth(c(1, 2, 4), c(1, 3, 2))
  ),
  large = list(x = vec(at), y = vec(approx(large$x, large$y, at, ties = "ordered")$y))
))

diagnostics <- function(model) {
  standardized <- rstandard(model)
  isGlm <- inherits(model, "glm")
  curve <- lowess(predict(model), residuals(model, "pearson"), iter = if (isGlm) 0 else 3)
  list(
    isGlm = isGlm, rank = model$rank, fitted = vec(predict(model)), residuals = vec(residuals(model, "pearson")),
    standardized = vec(standardized),
    standardizedPearson = vec(if (isGlm) rstandard(model, type = "pearson") else standardized),
    leverage = vec(hatvalues(model)), cooks = vec(cooks.distance(model)),
    quantiles = vec(qqnorm(standardized, plot.it = FALSE)$x),
    quartiles = vec(quantile(standardized, c(0.25, 0.75), na.rm = TRUE)),
    smoothX = vec(curve$x), smoothY = vec(curve$y)
  )
}

record("diagnostic-plots", list(
  "mtcars" = diagnostics(lm(mpg ~ wt + hp, mtcars)),
  "logistic" = diagnostics(glm(am ~ wt, binomial, mtcars)),
  "eight rows" = diagnostics(lm(dist ~ speed, head(cars, 8))),
  "two leverages of 1" = diagnostics(lm(mpg ~ wt + factor(carb), mtcars)),
  "equal leverages" = diagnostics(lm(weight ~ group, PlantGrowth))
))
