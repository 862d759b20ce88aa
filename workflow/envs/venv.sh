#!/bin/sh
# Brings .venv up to date with the pinned versions, and with the extra named as argument.
set -eu
stamp=.venv/.installed${1:+-$1}
state="$(cat pyproject.toml requirements.txt | cksum)"
project=".${1:+[$1]}"

supported() { "$1" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))' 2>/dev/null; }
has_uv() { uv --version >/dev/null 2>&1; }
fail() { echo "error: $*" >&2; exit 1; }

# A .venv that was moved or copied still points to its old folder.
usable() {
    [ -f .venv/pyvenv.cfg ] && supported .venv/bin/python &&
        { [ ! -f .venv/.folder ] || [ "$(cat .venv/.folder)" = "$(pwd -P)" ]; }
}

if ! usable; then
    # 3.14 comes last, as one of Snakemake's dependencies needs a C compiler there.
    if [ -n "${PYTHON:-}" ]; then set -- "$PYTHON"; else set -- python3.13 python3.12 python3.11 python3 python3.14 python; fi
    chosen=
    for python; do
        if supported "$python" && { has_uv || "$python" -c 'import ensurepip' 2>/dev/null; }; then
            chosen=$("$python" -c 'import sys; print(sys._base_executable)')
            break
        fi
    done
    [ -n "$chosen" ] ||
        fail "Python 3.11 to 3.14 with its venv module is needed: install one, or run make PYTHON=/path/to/it"
    [ ! -L .venv ] || fail ".venv is a link to an environment that does not work: remove the link"
    echo "Making .venv with $("$chosen" --version)"
    # Only what is surely a virtual environment is removed whole.
    if [ -f .venv/pyvenv.cfg ]; then rm -rf .venv; else rm -f .venv/bin/python .venv/bin/python3* .venv/.installed*; fi
    "$chosen" -m venv --without-pip .venv
fi
pwd -P >.venv/.folder

if [ "$(cat "$stamp" 2>/dev/null)" = "$state" ] && [ -x .venv/bin/colormeasures ] &&
    .venv/bin/python -c 'from importlib.metadata import version as v; v("snakemake"), v("numpy")' 2>/dev/null; then
    exit
fi

echo "Installing $project into .venv"
# uv leaves the bytecode to the first import. If that may not store it, every job would compile.
with_uv() {
    uv pip install --quiet ${PYTHONDONTWRITEBYTECODE:+--compile-bytecode} --python .venv/bin/python \
        --constraint requirements.txt --editable "$project"
}
with_pip() {
    .venv/bin/python -c 'import pip' 2>/dev/null || .venv/bin/python -m ensurepip
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --constraint requirements.txt --editable "$project"
}
# uv does not read pip's settings, so pip may succeed where it fails.
if ! { { has_uv && with_uv; } || with_pip; } >.venv/install.log 2>&1; then
    tail -n 15 .venv/install.log >&2
    fail "the installation failed; .venv/install.log has the whole output"
fi
echo "$state" >"$stamp"
