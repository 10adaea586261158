# Records anova, drop1, step, update, vif, bptest and bgtest of random models: record.R [count] [seed]

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(here, "..", "json.R"))
arguments <- as.integer(commandArgs(TRUE))
count <- if (length(arguments) > 0) arguments[1] else 36
set.seed(if (length(arguments) > 1) arguments[2] else 1)
options(warn = -1)

pick <- function(x) x[[sample.int(length(x), 1)]]
chance <- function(p) runif(1) < p
attempt <- function(expression) tryCatch(suppressMessages(expression), error = function(e) NULL)
present <- function(x) Filter(Negate(is.null), x)
digits <- function(x) vec(signif(as.numeric(x), 11))
text_of <- function(x) paste(trimws(deparse(x, width.cutoff = 500)), collapse = " ")

simulate <- function(n) {
  d <- data.frame(
    x = round(rnorm(n), 2), z = round(runif(n, 1, 9), 1), u = round(rnorm(n, 50, 10)), a = sample(c("p", "q", "r"), n, TRUE),
    b = sample(c("no", "yes"), n, TRUE), c = sample(LETTERS[1:4], n, TRUE), w = sample(1:4, n, TRUE), t = round(runif(n), 1),
    g = sample(12, n, TRUE)
  )
  d$c[d$a == "r" & d$c == "D"] <- "A"
  d$twice <- 2 * d$x
  d$m <- replace(round(rnorm(n), 1), sample(n, 3), NA)
  d$w0 <- replace(d$w, sample(n, 4), 0)
  eta <- with(d, 0.5 * x + 0.1 * z + 0.6 * (a == "q") + 0.5 * x * (b == "yes") - 0.4 * (c == "B") - 0.5)
  transform(d, y = round(eta + rnorm(n) * (0.5 + z / 9), 2), count = rpois(n, exp(1 + eta)), hit = rbinom(n, 1, plogis(eta)),
            size = round(rgamma(n, 8, 8 / exp(eta)), 3) + 0.01)
}
datasets <- lapply(c(60, 90, 120), simulate)
# A response whose mean dwarfs its spread is centred before it is reduced.
datasets[[2]]$y <- datasets[[2]]$y + 100

TERMS <- c("x", "x", "z", "u", "a", "a", "b", "c", "log(z)", "poly(u, 2)", "a * b", "x * b", "x * a", "x * z", "a / z", "a * c", "x:z", "x:a",
           "b:a", "twice", "x * a * b", "(x + z + b)^2", "m", "I(z > 5)")
FAMILIES <- list(
  list("count", "poisson"), list("hit", "binomial"), list("hit", "binomial", "probit"), list("count", "quasipoisson"),
  list("size", "Gamma", "log"), list("y", "gaussian"), list("count", "poisson")
)

table_of <- function(table, ..., printed = TRUE) {
  if (is.null(table)) return(NULL)
  headings <- list(...)
  values <- lapply(headings, function(choices) {
    found <- intersect(choices, names(table))
    if (length(found)) digits(table[[found[1]]])
  })
  c(list(term = vec(rownames(table))), present(values), if (printed) list(text = paste(capture.output(print(table)), collapse = "\n")))
}
STATISTICS <- c("F value", "F values", "F", "LR Chisq", "Chisq", "LRT", "scaled dev.")
P_VALUES <- c("Pr(>F)", "Pr(>Chi)", "Pr(>Chisq)")
test_of <- function(test) if (!is.null(test)) list(statistic = signif(unname(test$statistic), 11), df = unname(test$parameter), pValue = signif(test$p.value, 11))

one_case <- function() {
  k <- sample(length(datasets), 1)
  d <- datasets[[k]]
  family <- if (chance(0.5)) pick(FAMILIES)
  right <- paste(c(sample(TERMS, sample(2:4, 1)), if (chance(0.15)) "offset(t)"), collapse = " + ")
  formula <- paste(if (is.null(family)) "y" else family[[1]], "~", right, if (chance(0.15)) "- 1")
  options <- present(list(
    family = family[[2]], link = if (length(family) > 2) family[[3]], weights = if (chance(0.3)) pick(c("w", "w", "w0")),
    subset = if (chance(0.15)) "u > 38", contrasts = if (chance(0.3) && "a" %in% all.vars(as.formula(formula))) list(a = pick(c("sum", "helmert")))
  ))
  call <- as.call(present(list(
    as.name(if (is.null(family)) "lm" else "glm"), formula = str2lang(formula), data = quote(d),
    family = if (length(family)) as.call(c(as.name(family[[2]]), family[-(1:2)])),
    weights = if (length(options$weights)) as.name(options$weights), subset = if (length(options$subset)) str2lang(options$subset),
    contrasts = if (length(options$contrasts)) list(a = paste0("contr.", options$contrasts$a))
  )))
  fit <- attempt(eval(call))
  # Under separation no two programs agree.
  if (is.null(fit) || (length(family) && (fit$iter > 9 || !fit$converged))) return(one_case())
  # R's AIC of a Gaussian glm with a weight of 0 is infinite.
  if (length(family) && is.infinite(fit$aic)) return(one_case())
  is_lm <- is.null(family)
  printed <- count > 100 || chance(0.2)
  terms_of <- function(table, ...) table_of(table, df = "Df", statistic = STATISTICS, pValue = P_VALUES, ..., printed = printed)
  of_car <- function(...) if (is_lm) terms_of(attempt(car::Anova(fit, ...)), sumSq = "Sum Sq") else terms_of(attempt(car::Anova(fit, ...)))
  penalty <- pick(c(2, 2, 4, 1))
  of_drop1 <- function(test) terms_of(attempt(drop1(fit, test = test, k = penalty)), deviance = c("RSS", "Deviance"), aic = "AIC")

  change <- pick(list(paste(". ~ . +", pick(TERMS)), paste("~ . -", pick(labels(terms(fit)))), ". ~ .:b", ". ~ . - 1", ". ~ (.) * z + 1", ". ~ x"))
  updated <- attempt(update(fit, as.formula(change)))

  labels <- labels(terms(fit))
  search <- present(list(
    scope = if (chance(0.7)) paste("~ . +", paste(sample(TERMS, 3), collapse = " + ")), k = penalty,
    direction = if (chance(0.4)) pick(c("both", "backward", "forward"))
  ))
  if (length(search$scope) && chance(0.2)) search$scope <- list(lower = paste("~", labels[1]), upper = search$scope)
  scope <- if (is.list(search$scope)) lapply(search$scope, as.formula) else if (length(search$scope)) as.formula(search$scope)
  stepped <- tryCatch(eval(as.call(c(quote(step), quote(fit), trace = 0, present(list(scope = scope, k = penalty, direction = search$direction))))),
                      error = function(e) conditionMessage(e))
  path <- if (is.character(stepped)) list(error = stepped) else with(stepped$anova, list(
    formula = text_of(formula(stepped)), step = vec(as.character(Step)), df = digits(Df), residualDeviance = digits(`Resid. Dev`), aic = digits(AIC),
    text = if (printed) paste(capture.output(print(stepped$anova)), collapse = "\n") else ""
  ))

  # sandwich counts rows of weight 0 in its own way.
  robust <- if (!identical(options$weights, "w0") && !anyNA(coef(fit)) && max(hatvalues(fit)) < 0.9) {
    clustered <- chance(0.4) && length(coef(fit)) < 10
    type <- pick(c("HC0", "HC1", "HC3"))
    groups <- d$g[as.integer(rownames(model.frame(fit)))]
    v <- if (clustered) sandwich::vcovCL(fit, cluster = groups) else sandwich::vcovHC(fit, type)
    wald <- function(type) {
      table <- attempt(if (is_lm) car::Anova(fit, type = type, vcov. = v) else car::Anova(fit, type = type, vcov. = v, test.statistic = "Wald"))
      if (is_lm && clustered && !is.null(table)) {
        table$Df[nrow(table)] <- length(unique(groups)) - 1
        table$`Pr(>F)` <- pf(table$F, table$Df, table$Df[nrow(table)], lower.tail = FALSE)
      }
      terms_of(table)
    }
    present(list(vcov = if (clustered) list(cluster = "g") else type, type2 = wald(2), type3 = wald(3)))
  }

  inflation <- attempt(car::vif(fit))
  order <- sample(3, 1)
  present(list(
    data = k - 1, formula = formula, options = if (length(options)) options, k = penalty,
    type2 = of_car(type = 2), type3 = of_car(type = 3),
    type1F = if (!is_lm) terms_of(attempt(anova(fit, test = "F")), deviance = "Deviance"),
    typeF = if (!is_lm) terms_of(attempt(car::Anova(fit, type = 2, test.statistic = "F")), deviance = "Sum Sq"),
    drop1 = of_drop1(if (is_lm) "F" else "Chisq"), drop1F = if (!is_lm) of_drop1("F"), robust = robust,
    update = if (length(updated) && (is_lm || updated$iter < 10)) list(change = change, formula = text_of(formula(updated)), deviance = deviance(updated), names = vec(as.character(names(coef(updated))))),
    step = c(list(options = search), path),
    vif = if (length(inflation)) present(list(gvif = digits(as.matrix(inflation)[, 1]), text = if (printed) paste(capture.output(print(inflation)), collapse = "\n"))),
    bptest = if (is_lm) test_of(attempt(lmtest::bptest(fit))),
    bgtest = if (is_lm) c(list(order = order), test_of(attempt(lmtest::bgtest(fit, order = order))))
  ))
}

record("data", setNames(lapply(datasets, function(d) lapply(d, vec)), seq_along(datasets) - 1))
record("models", setNames(replicate(count, one_case(), simplify = FALSE), paste("model", seq_len(count))))
