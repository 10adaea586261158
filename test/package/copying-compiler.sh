#!/bin/sh
# Stands in for the C++ compiler where the route to it is under test. It insists on the source and on the headers, and
# "links" by copying the target's binary from the folder in BUILT_BINARIES.
set -eu
target=probe output='' input='' headers=0
while [ $# -gt 0 ]; do
  case $1 in
    --version) echo 'copying compiler'; exit ;;
    -o) output=$2; shift ;;
    -DEIGENSTAT_VARIANT=*) target=${1#*=} ;;
    -isystem*) for file in Eigen/Core napi.h; do [ ! -f "${1#-isystem}/$file" ] || headers=$((headers + 1)); done ;;
    *.cpp | *.o) input=$1 ;;
  esac
  shift
done
case $input in
  *.o) cp "$BUILT_BINARIES/$(cat "$input").node" "$output" ;;
  *) [ -f "$input" ] && [ "$headers" -eq 2 ] && echo "$target" >"$output" ;;
esac
