# Times one call in R. harness/timing.ts gives the arguments, and harness/arrays.ts the files' format.

read_arrays <- function(folder) {
  arrays <- list()
  for (file in list.files(folder)) {
    parts <- strsplit(file, ".", fixed = TRUE)[[1]]
    shape <- as.numeric(strsplit(parts[2], "x")[[1]])
    cells <- readBin(file.path(folder, file), "double", prod(shape))
    if (length(shape) == 2) dim(cells) <- shape
    arrays[[parts[1]]] <- cells
  }
  arrays
}

write_arrays <- function(folder, arrays) {
  dir.create(folder)
  for (name in names(arrays)) {
    array <- arrays[[name]]
    shape <- paste(if (is.matrix(array)) dim(array) else length(array), collapse = "x")
    writeBin(as.double(array), file.path(folder, paste(name, shape, "f64", sep = ".")))
  }
}

# proc.time() rounds to milliseconds.
now <- function() as.double(Sys.time())

repeat_call <- function(call, seconds, min_runs = 1, patience = 0) {
  runs <- numeric()
  began <- now()
  while (length(runs) == 0 || now() - began < seconds || (length(runs) < min_runs && now() - began < patience)) {
    result <- NULL
    if (!is.null(call$reset)) call$reset()
    gc()
    start <- now()
    result <- call$run()
    runs <- c(runs, now() - start)
  }
  list(runs = runs, result = result)
}

main <- function(input, output, warm_up_seconds, seconds, min_runs, patience, file, set_up) {
  work <- new.env()
  source(file, local = work)
  call <- do.call(get(set_up, work, inherits = FALSE), read_arrays(input))
  if (as.numeric(warm_up_seconds) > 0) repeat_call(call, as.numeric(warm_up_seconds))
  timed <- repeat_call(call, as.numeric(seconds), as.numeric(min_runs), as.numeric(patience))
  writeLines(as.character(timed$runs), file.path(output, "runs.txt"))
  write_arrays(file.path(output, "answer"), call$answer(timed$result))
}

do.call(main, as.list(commandArgs(trailingOnly = TRUE)))
