#!/bin/sh
# Makes sure that .venv holds an editable qls with the extra $1. It replaces a .venv that cannot
# work, and takes away one that it could not finish.
set -eu
stamp=.venv/.for-$1

# pip's script names its Python by a full path, so it also fails once the clone has been moved.
is_usable() {
  .venv/bin/python -c 'import sys; sys.exit(sys.version_info < (3, 11))' && .venv/bin/pip --version
} >/dev/null 2>&1

if ! is_usable; then
  python=$(sh tools/find-python.sh)
  # An activated .venv is first on PATH, and is about to go.
  python=$("$python" -c 'import sys; print(sys._base_executable)')
  if [ -e .venv/pyvenv.cfg ]; then
    echo "Replacing .venv, which is broken or has too old a Python"
    rm -rf .venv
  elif [ -n "$(find .venv ! -type d 2>/dev/null)" ]; then
    echo ".venv is not a virtual environment. Move it away, and try again." >&2
    exit 1
  fi
  trap 'rm -rf .venv' EXIT
  trap 'exit 1' HUP INT TERM
  echo "Making .venv with $python"
  "$python" -m venv .venv
fi
if [ ! -e "$stamp" ] || [ ! -e .venv/bin/qls ] || [ pyproject.toml -nt "$stamp" ]; then
  echo "Installing qls[$1] into .venv"
  .venv/bin/python -m pip install --quiet --disable-pip-version-check --editable ".[$1]"
  touch "$stamp"
fi
trap - EXIT
