clustered <- function(fitter) {
  function(worker, firm, year, x1, x2, y) {
    # By itself fixest takes half the cores. It codes integers faster than doubles.
    fixest::setFixest_nthreads(as.integer(Sys.getenv("OMP_NUM_THREADS")))
    data <- data.frame(worker = as.integer(worker), firm = as.integer(firm), year = as.integer(year), x1, x2, y)
    list(
      run = function() fitter(y ~ x1 + x2 | worker + firm + year, data, vcov = ~worker, notes = FALSE),
      answer = function(fit) list(coefficients = fit$coeftable[, 1], se = fit$coeftable[, 2])
    )
  }
}

clustered_feols <- clustered(fixest::feols)
clustered_fepois <- clustered(fixest::fepois)
