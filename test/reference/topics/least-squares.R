case <- function(x, y, weights = NULL) {
  x <- cells(x)
  fit <- lm(y ~ 0 + x, weights = weights)
  c(list(x = x, y = y), if (!is.null(weights)) list(weights = weights), list(
    coefficients = vec(coef(fit)), se = vec(sqrt(diag(vcov(fit)))), rank = fit$rank, dfResidual = fit$df.residual,
    residuals = vec(residuals(fit)), fittedValues = vec(fitted(fit)), s = summary(fit)$sigma
  ))
}

record("lm", list(
  "stackloss" = case(cbind(1, stack.x), stack.loss),
  "mtcars" = with(mtcars, case(cbind(1, wt, hp, am), mpg)),
  "women, through the origin" = case(cbind(women$height), women$weight),
  "trees, weighted" = with(trees, case(cbind(1, Girth, Height), Volume, weights = 1 / Girth^2)),
  "stackloss, with weights of zero" = case(cbind(1, stack.x), stack.loss, weights = rep(c(2, 0, 1), 7))
))

plants <- cbind(1, dummies(PlantGrowth$group))
record("lm-aliased", list(
  "PlantGrowth with every dummy" = case(plants, PlantGrowth$weight),
  "PlantGrowth with a group of weight zero" = case(plants[, -2], PlantGrowth$weight, weights = rep(c(1, 0, 2), each = 10)),
  "stackloss with a sum in the middle" = case(cbind(1, stack.x[, 1:2], stack.x[, 1] + stack.x[, 2], stack.x[, 3]), stack.loss),
  "women with a column of zeros" = case(cbind(0, 1, women$height), women$weight)
))

# Data only: the tests solve these exactly, since R itself loses digits here.
record("datasets", list(longley = list(x = cells(cbind(1, longley[1:6])), y = longley$Employed)))
