answer <- function(solution) list(solution = solution)

large <- function(a, b) list(run = function() solve(a, b), answer = answer)

small <- function(a, b, batch) {
  run <- function() {
    for (k in seq_len(batch)) solution <- solve(a, b)
    solution
  }
  list(run = run, answer = answer)
}
