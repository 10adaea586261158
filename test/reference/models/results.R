fit_of <- function(problem, formula) {
  options <- problem$options
  data <- data.frame(lapply(problem$data, function(column) if (is.character(column)) factor(column) else column))
  arguments <- c(
    list(formula = str2lang(formula), data = data, na.action = paste0("na.", options$missing)),
    lapply(options[intersect(names(options), c("weights", "offset", "subset"))], str2lang),
    if (problem$kind == "glm") list(family = get(options$family)(link = make.link(options$link)))
  )
  do.call(problem$kind, arguments)
}

attempt <- function(value) tryCatch(suppressMessages(value), error = function(e) NULL)
first <- function(x) vec(head(x, 6))
columns <- function(table, names) setNames(lapply(seq_along(names), function(j) vec(table[, j])), names)
# From the residuals on: the call names R's variables.
printed <- function(x, from) {
  lines <- capture.output(print(x))
  trimws(paste(lines[grep(from, lines)[1]:length(lines)], collapse = "\n"), "right")
}

shared_results <- function(fit) {
  robust <- function(type) if (fit$rank > 0) vec(diag(sandwich::vcovHC(fit, type = type)))
  # R drops rows of weight 0 from its diagnostics, and misplaces some under na.exclude.
  plain <- all(weights(fit) > 0, na.rm = TRUE) && !inherits(fit$na.action, "exclude") && max(hatvalues(fit)) < 1 - 1e-6
  c(
    list(
      names = vec(as.character(names(coef(fit)))), coefficients = vec(coef(fit)), rank = fit$rank, nobs = nobs(fit),
      dfResidual = fit$df.residual, deviance = deviance(fit), fittedValues = first(fitted(fit)), residuals = first(residuals(fit)),
      rows = length(fitted(fit)), information = vec(c(logLik(fit), AIC(fit), BIC(fit))), covariance = vec(vcov(fit)),
      table = columns(summary(fit)$coefficients, c("estimate", "stdError", "statistic", "pValue")),
      confint = attempt(withCallingHandlers(
        columns(matrix(confint(fit, level = 0.9), ncol = 2), c("lower", "upper")),
        warning = function(w) if (grepl("converge", conditionMessage(w))) stop("R has interpolated through a failed fit")
      ))
    ),
    if (plain) {
      list(
        hatValues = first(hatvalues(fit)), cooksDistance = first(cooks.distance(fit)), rstandard = first(rstandard(fit)),
        rstudent = first(rstudent(fit)), robust = sapply(paste0("HC", 0:3), robust, simplify = FALSE)
      )
    }
  )
}

linear_results <- function(fit, smaller, new) {
  result <- summary(fit)
  interval <- function(kind) columns(predict(fit, new, interval = kind, level = 0.8), c("fit", "lower", "upper"))
  c(
    list(
      anova = c(list(term = vec(rownames(anova(fit)))), columns(anova(fit), c("df", "sumSq", "meanSq", "statistic", "pValue"))),
      confidence = interval("confidence"), prediction = interval("prediction"),
      comparison = attempt(columns(anova(smaller, fit), c("residualDf", "residualDeviance", "df", "deviance", "statistic", "pValue")))
    ),
    # R 4.2 counts an offset as explained.
    if (is.null(fit$offset)) list(rSquared = vec(c(result$r.squared, result$adj.r.squared)), text = printed(result, "Residuals:"))
  )
}

generalized_results <- function(fit, smaller, new) {
  table <- attempt(anova(fit, test = "Chisq"))
  list(
    nullDeviance = fit$null.deviance, dfNull = fit$df.null, dispersion = summary(fit)$dispersion, iterations = fit$iter,
    anova = if (length(table)) c(list(term = vec(rownames(table))), columns(table, c("df", "deviance", "residualDf", "residualDeviance", "pValue"))),
    link = vec(predict(fit, new)), response = vec(predict(fit, new, type = "response")),
    comparison = attempt(columns(anova(smaller, fit, test = "Chisq"), c("residualDf", "residualDeviance", "df", "deviance", "pValue"))),
    text = printed(summary(fit), "Residuals:")
  )
}

# NULL for a fit whose numbers are not settled: one that fails, separates or stops at a boundary.
results_of <- function(problem) {
  fit <- attempt(fit_of(problem, problem$formula))
  if (is.null(fit) || fit$df.residual < 2 || fit$rank == 0) return(NULL)
  if (problem$kind == "glm" && (!fit$converged || fit$boundary || min(fit$weights[fit$prior.weights > 0]) < 1e-5)) return(NULL)
  own <- if (problem$kind == "lm") linear_results else generalized_results
  expected <- attempt(c(shared_results(fit), own(fit, attempt(fit_of(problem, problem$smaller)), problem$data[1:4, ])))
  if (is.null(expected)) return(NULL)
  problem$data <- lapply(problem$data, vec)
  c(problem, list(expected = Filter(length, expected)))
}
