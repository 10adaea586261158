base_scale <- function(x) {
  list(run = function() scale(x), answer = function(scaled) list(scaled = scaled))
}
