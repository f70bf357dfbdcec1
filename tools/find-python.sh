#!/bin/sh
# Prints the path of a Python that can install qls: $PYTHON if that is set, or else the first found.
# With a version such as 3.13 as its argument, it looks for that version alone.
set -u
oldest=3.11
wanted=${1:-}

# Debian's Python lacks ensurepip until python3-venv is installed, and then makes half a venv.
try() {
  "$1" -c "
import ensurepip, sys, venv
found = sys.version_info[:2]
if found < tuple(map(int, '$oldest'.split('.'))) or '$wanted' not in ('', '%d.%d' % found):
    sys.exit(1)
print(sys.executable)" 2>/dev/null && exit 0
}

if [ -n "${PYTHON:-}" ] && [ -z "$wanted" ]; then
  try "$PYTHON"
  found="PYTHON=$PYTHON is $("$PYTHON" --version 2>&1)" || found="PYTHON=$PYTHON does not run"
else
  for name in python3 python python3.15 python3.14 python3.13 python3.12 python3.11 \
    "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.*/bin/python; do
    try "$name"
  done
  found="None is on PATH or in pyenv"
  version=$(python3 --version 2>&1) && found="$found: python3 is $version"
fi
cat >&2 <<END
qls needs Python ${wanted:-$oldest or newer}, with its venv module (python3-venv on Debian and Ubuntu).
$found.
Install one, or name one, as in: make demo PYTHON=/path/to/python3.13
END
exit 1
