#!/bin/sh
# make-venv.sh FOLDER REQUIREMENT [--editable]: makes sure that FOLDER holds an up-to-date install.
# It replaces an environment that cannot work, and takes away one that it could not finish.
set -eu
venv=$1
stamp=$venv/.installed

# pip's script names its Python by a full path, so it also fails once the clone has been moved.
is_usable() {
  "$venv"/bin/python -c 'import sys; sys.exit(sys.version_info < (3, 11))' &&
    "$venv"/bin/pip --version
} >/dev/null 2>&1

if ! is_usable; then
  python=$(sh tools/find-python.sh)
  # An activated environment is first on PATH, and is about to go.
  python=$("$python" -c 'import sys; print(sys._base_executable)')
  if [ -e "$venv"/pyvenv.cfg ]; then
    echo "Replacing $venv, which is broken or has too old a Python"
    rm -rf "$venv"
  elif [ -n "$(find "$venv" ! -type d 2>/dev/null)" ]; then
    echo "$venv is not a virtual environment. Move it away, and try again." >&2
    exit 1
  fi
  trap 'rm -rf "$venv"' EXIT
  trap 'exit 1' HUP INT TERM
  echo "Making $venv with $python"
  "$python" -m venv "$venv"
fi

# An editable install follows the source, and any other is a copy of it.
inputs="pyproject.toml"
[ $# -gt 2 ] || inputs="$inputs setup.py grammar server"
changed() {
  # shellcheck disable=SC2086
  find $inputs -name __pycache__ -prune -o -type f -newer "$stamp" -print 2>/dev/null
}

if [ ! -e "$stamp" ] || [ ! -e "$venv/bin/qls" ] || [ -n "$(changed)" ]; then
  echo "Installing $2 into $venv"
  [ $# -gt 2 ] || echo "This compiles the checker, which takes a few minutes."
  # pip builds in place, where modules that have since been deleted would be installed again.
  [ $# -gt 2 ] || rm -rf build/lib*
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check ${3:+"$3"} "$2"
  touch "$stamp"
fi
trap - EXIT
