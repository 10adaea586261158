compared <- c(10, 25, 40)
first_values <- seq_len(max(compared) - 1)

answer_of <- function(path) {
  list(
    lambda = path$lambda[first_values],
    coefficients = as.vector(coef(path)[, compared]),
    explained = tail(path$dev.ratio, 1)
  )
}

path_with <- function(...) {
  function(x, y) list(run = function() glmnet::glmnet(x, y, ...), answer = answer_of)
}

covariance_path <- path_with(type.gaussian = "covariance")
naive_path <- path_with(type.gaussian = "naive")
newton_path <- path_with(family = "binomial", type.logistic = "Newton")
modified_newton_path <- path_with(family = "binomial", type.logistic = "modified.Newton")

# A back end for foreach that forks a process for each thread, as doMC's does.
fork_folds <- function() {
  threads <- as.integer(Sys.getenv("OMP_NUM_THREADS"))
  foreach::setDoPar(function(loop, body, scope, data) {
    turns <- as.list(iterators::iter(loop))
    parallel::mclapply(turns, function(turn) eval(body, turn, scope), mc.cores = threads)
  })
}

folds_with <- function(type) {
  function(x, y) {
    fork_folds()
    foldid <- rep_len(1:10, length(y))
    list(
      run = function() glmnet::cv.glmnet(x, y, foldid = foldid, parallel = TRUE, type.gaussian = type),
      answer = function(fit) c(answer_of(fit$glmnet.fit), list(error = fit$cvm[first_values]))
    )
  }
}

covariance_folds <- folds_with("covariance")
naive_folds <- folds_with("naive")
