# Records CSV files as R writes them, and what R makes of them, for the tests of the command.

here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "..", "json.R"))

lines <- function(text) paste0(text, "\n", collapse = "")
csv <- function(data, writer = write.csv, ...) lines(capture.output(writer(data, ...)))

# The call is dropped, since R's names the data.
summarised <- function(fit) {
  printed <- capture.output(print(summary(fit)))
  list(
    names = vec(names(coef(fit))), table = coef(summary(fit)), deviance = deviance(fit), aic = AIC(fit),
    nobs = nobs(fit), printed = lines(printed[grep("^Coefficients", printed):length(printed)])
  )
}

air <- transform(airquality, Month = month.abb[Month])
fresh <- data.frame(Temp = c(60, NA, 95), Wind = c(10, 5, 3.5), Month = c("Sep", "May", "Jul"))
ozone <- lm(Ozone ~ poly(Wind, 2) + Temp + Month, air)
gears <- glm(am ~ wt + hp, binomial, mtcars)
pca <- prcomp(USArrests, scale. = TRUE)
signs <- apply(pca$rotation, 2, function(loadings) sign(loadings[which.max(abs(loadings))]))
scaled <- scale(airquality[1:4])

record("commands", list(
  files = list(
    trees.csv = csv(trees, row.names = FALSE), trees2.csv = csv(trees, write.csv2), mtcars.csv = csv(mtcars),
    air.csv = csv(air, row.names = FALSE), fresh.csv = csv(fresh, row.names = FALSE), arrests.csv = csv(USArrests)
  ),
  trees = summarised(lm(log(Volume) ~ log(Girth), trees)),
  weighted = summarised(lm(
    mpg ~ wt + factor(cyl), mtcars, subset = hp > 70, weights = 1 / disp, offset = qsec,
    contrasts = list("factor(cyl)" = "contr.sum")
  )),
  ozone = summarised(ozone),
  ozoneIntervals = predict(ozone, fresh, interval = "prediction", level = 0.9),
  gears = summarised(gears),
  probit = summarised(glm(am ~ wt, binomial("probit"), mtcars)),
  gearsPredicted = list(link = vec(predict(gears)), response = vec(fitted(gears))),
  scaled = list(x = scaled, center = vec(attr(scaled, "scaled:center")), scale = vec(attr(scaled, "scaled:scale"))),
  pca = list(sdev = vec(pca$sdev), rotation = pca$rotation %*% diag(signs), x = pca$x %*% diag(signs)),
  completePca = vec(prcomp(na.omit(airquality[1:4]))$sdev)
))
