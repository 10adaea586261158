answer <- function(solution) list(solution = solution)

large <- function(a, b) list(run = function() solve(a, b), answer = answer)

small <- function(a, b, batch) {
  run <- function() {
    for (k in seq_len(batch)) solution <- solve(a, b)
    solution
  }
  list(run = run, answer = answer)
}

invert <- function(a) list(run = function() solve(a), answer = function(inverse) list(inverse = inverse))

complex_solve <- function(re, im, b) {
  a <- re + 1i * im
  b <- b[, 1] + 1i * b[, 2]
  list(run = function() solve(a, b), answer = function(x) list(re = Re(x), im = Im(x)))
}
