rank_sum <- function(x, y) {
  list(run = function() wilcox.test(x, y), answer = function(test) list(w = unname(test$statistic), p = test$p.value))
}

quantiles <- function(x) {
  probs <- c(0.01, 0.25, 0.5, 0.75, 0.99)
  list(run = function() quantile(x, probs, names = FALSE), answer = function(found) list(found = found))
}
