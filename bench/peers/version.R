# Prints the version of the package named on the command line, and fails if it does not load.

package <- commandArgs(trailingOnly = TRUE)[1]
invisible(loadNamespace(package))
cat(format(packageVersion(package)))
