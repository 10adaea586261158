# examples/ab-test.mjs, written in R. Both draw the same random numbers.
set.seed(2024)
habits <- exp(rnorm(8000, sd = 0.5))
cents <- function(amount) as.numeric(sprintf("%.2f", amount))
rows <- do.call(rbind, lapply(seq_along(habits), function(user) {
  habit <- habits[user]
  own <- runif(3)
  treated <- own[1] < 0.5
  t(replicate(ceiling(8 * own[2]), {
    draws <- runif(3)
    converted <- draws[1] < 0.15 * habit * (if (treated) 1.15 else 1)
    c(
      user = user, treated = treated, spent_before = cents(40 * habit * (0.5 + own[3])), converted = converted,
      revenue = if (converted) cents(-40 * log(draws[2])) else 0, pages = ceiling(10 * habit * draws[3])
    )
  }))
}))
rows <- as.data.frame(rows)

metrics <- c("revenue", "converted", "pages")
lifts <- sapply(metrics, function(metric) {
  model <- glm(reformulate(c("treated", "log1p(spent_before)"), metric), quasipoisson, rows)
  c(coef(model)[["treated"]], sqrt(sandwich::vcovCL(model, cluster = rows$user)["treated", "treated"]))
})
margins <- qnorm(1 - 0.05 / length(metrics) / 2) * lifts[2, ]
percent <- function(log_ratio) sprintf("%+.2f%%", 100 * expm1(log_ratio))
p <- p.adjust(2 * pnorm(-abs(lifts[1, ] / lifts[2, ])), "holm")
lines <- sprintf("%s: %s (%s to %s), adjusted p = %s", metrics, percent(lifts[1, ]), percent(lifts[1, ] - margins), percent(lifts[1, ] + margins), sub("e-0", "e-", ifelse(p < 1e-6, sprintf("%.2e", p), formatC(p, 3, format = "fg", flag = "#"))))
jsonlite::write_json(list(lines = c(paste(nrow(rows), "sessions"), lines)), "test/reference/after-the-fit/ab-test.json", pretty = TRUE)
