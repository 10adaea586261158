gaps <- integers(14, 5, 3)
gaps[c(2, 7, 16, 17, 22, 35, 42)] <- NA
associations <- function(x) {
  by_use <- function(use) suppressWarnings(list(
    cov = cov(x, use = use), pearson = cor(x, use = use), spearman = cor(x, use = use, method = "spearman")
  ))
  c(list(x = x), sapply(c("everything", "complete", "pairwise"), by_use, simplify = FALSE))
}
record("covariance", lapply(list(
  "trees" = cells(trees[1:12, ]),
  "airquality" = cells(airquality[1:30, 1:4]),
  "ties and gaps" = gaps,
  "a constant column" = cbind(c(1, 2, 4, 3), 0.1, c(1, NA, 5, 2)),
  "a column constant on the shared rows" = cbind(c(0.1, 0.1, 0.1, 9, 2), c(1, 5, 2, NA, NA), c(3, 1, 4, 1, 5)),
  "shared rows far from the mean" = cbind(c(1e-3, 3e-3, 2e-3, 7e-3, 1e12), c(1, 5, 2, 4, NA)),
  "one complete row" = cbind(c(1, 2, 4, NA), c(NA, NA, 3, 1), c(5, 3, 2, 8)),
  "one row" = rows(c(1, 2))
), associations))

components <- function(x, options) {
  pca <- prcomp(x, center = options$center, scale. = options$scale, rank. = options$rank)
  signs <- apply(pca$rotation, 2, function(loadings) sign(loadings[which.max(abs(loadings))]))
  signed <- function(m) cells(sweep(m, 2, signs, "*"))
  new <- x[1:2, ] + 1.5
  list(
    x = x, options = options, sdev = vec(pca$sdev), rotation = signed(pca$rotation), scores = signed(pca$x),
    new = new, predicted = signed(predict(pca, new)), importance = cells(summary(pca)$importance)
  )
}
arrests <- cells(USArrests[1:12, ])
record("prcomp", list(
  "centred" = components(arrests, list(center = TRUE, scale = FALSE)),
  "scaled, of rank 2" = components(arrests, list(center = TRUE, scale = TRUE, rank = 2)),
  "not centred" = components(arrests, list(center = FALSE, scale = FALSE, rank = 9)),
  "scaled but not centred" = components(cbind(arrests, 3), list(center = FALSE, scale = TRUE)),
  "wide" = components(integers(4, 7, 5), list(center = TRUE, scale = TRUE, rank = 3))
))
