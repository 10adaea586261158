# Records R's results as JSON beside this script: Rscript test/reference/record.R

here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))

# jsonlite stops at 15 digits, and a double may need 17. NA and NaN become null.
number <- function(x) {
  if (is.na(x)) return("null")
  short <- sprintf("%.15g", as.numeric(x))
  if (as.numeric(short) == x) short else sprintf("%.17g", x)
}

# A list becomes an object, and a matrix an array of rows.
json <- function(x) {
  joined <- function(open, parts, close) paste0(open, paste(parts, collapse = ","), close)
  if (is.list(x)) return(joined("{", members(x), "}"))
  if (is.matrix(x)) return(joined("[", apply(x, 1, function(row) json(vec(row))), "]"))
  if (is.logical(x)) return(tolower(x))
  if (length(x) == 1 && !inherits(x, "AsIs")) return(number(x))
  joined("[", vapply(x, number, ""), "]")
}
members <- function(x) sprintf('"%s":%s', names(x), vapply(x, json, ""))

record <- function(name, cases) {
  writeLines(c("{", paste(members(cases), collapse = ",\n"), "}"), file.path(here, paste0(name, ".json")))
}

# Keeps a vector of one element an array.
vec <- function(x) I(as.vector(x))
cells <- function(x) matrix(as.numeric(as.matrix(x)), nrow(x))
rows <- function(...) cells(rbind(...))
dummies <- function(f) cells(outer(as.integer(f), seq_len(nlevels(f)), "=="))
integers <- function(m, n, seed) {
  set.seed(seed)
  matrix(as.numeric(sample(-9:9, m * n, replace = TRUE)), m)
}

for (topic in c("scale", "qr", "square", "spectral", "least-squares", "multivariate", "plot")) {
  source(file.path(here, "topics", paste0(topic, ".R")), local = new.env())
}
