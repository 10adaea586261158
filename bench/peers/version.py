"""Prints the version of the module named on the command line, and fails if it does not load."""

import platform
import sys

package = __import__(sys.argv[1])
print(f"{package.__version__}, Python {platform.python_version()} ({sys.executable})")
