# Writes cases as JSON in the folder `here`, at full precision. A named list is an object, a matrix is an array of rows,
# and `vec` keeps a vector of one element an array. jsonlite would write 15 digits, or 17 where fewer do, and no Inf.

vec <- function(x) I(as.vector(x))

scalar <- function(x) {
  if (is.character(x) && !is.na(x)) return(as.character(jsonlite::toJSON(x, auto_unbox = TRUE)))
  if (is.na(x)) return("null")
  if (is.logical(x)) return(tolower(x))
  short <- sprintf("%.15g", as.numeric(x))
  sub("Inf", "1e999", if (as.numeric(short) == x) short else sprintf("%.17g", as.numeric(x)))
}

members <- function(x) sprintf('"%s":%s', names(x), vapply(x, json, ""))
json <- function(x) {
  if (is.list(x) && !is.null(names(x))) return(paste0("{", paste(members(x), collapse = ","), "}"))
  if (is.matrix(x)) x <- lapply(seq_len(nrow(x)), function(i) vec(x[i, ]))
  if (!is.list(x) && !inherits(x, "AsIs") && length(x) == 1) return(scalar(x))
  paste0("[", paste(vapply(unclass(x), json, ""), collapse = ","), "]")
}

record <- function(name, cases) {
  writeLines(c("{", paste(members(cases), collapse = ",\n"), "}"), file.path(here, paste0(name, ".json")))
}
