# Prints the version of the package named on the command line, and fails if it does not load.
# A second line gives the version of OpenBLAS, where the name of its file holds one.

package <- commandArgs(trailingOnly = TRUE)[1]
invisible(loadNamespace(package))
writeLines(format(packageVersion(package)))

blas <- basename(extSoftVersion()[["BLAS"]])
lapack <- basename(La_library())
named <- grep("openblas.*-r[0-9.]+\\.", c(blas, lapack), value = TRUE)
if (length(named) > 0) writeLines(sub(".*-r([0-9.]+)\\..*", "OpenBLAS \\1", named[1]))

# MKL names itself only when it is called.
flush(stdout())
invisible(solve(diag(2) + 1, c(1, 2)))
