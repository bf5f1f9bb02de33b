#!/bin/sh
# Checks the results of this appendix. Run it from anywhere: sh check.sh
#
# It needs errconst (this folder was written by version @VERSION@), on the PATH or named by $ERRCONST.
# The second checker of tables needs Python 3.10 or later, as python3 or named by $PYTHON.
# It changes no file, and exits with 0 only if every step passed.

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd) || exit 2
errconst=${ERRCONST:-errconst}
python=${PYTHON:-python3}
failures=0

# Reports the exit code $1 of the step $2 on the file $3.
report() {
    if [ "$1" = 0 ]; then word=ok; else word=FAILED failures=$((failures + 1)); fi
    printf '%-6s  %-22s  %s\n' "$word" "$2" "$3"
}

need() {
    command -v "$1" >/dev/null && return
    printf '%s was not found. Install it, or set %s to its path.\n' "$1" "$2" >&2
    exit 2
}

digest() {
    if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi
}

unchanged() {
    [ "$(digest <"$here/$2" | cut -c 1-64)" = "$1" ]
    report $? "SHA-256" "$2"
}

recomputed() {
    "$errconst" verify --recompute "$here/$1" >/dev/null
    code=$?
    if [ $code = 3 ]; then report 0 "verified" "$1" && report 3 "recomputed" "$1"
    else report $code "verified, recomputed" "$1"; fi
}

confirmed() {
    need "$python" PYTHON
    verdict=$("$python" -I "$here/check_table.py" "$here/$1")
    code=$?
    [ $code = 0 ] || printf '%s\n' "$verdict" >&2
    report $code "second checker" "$1"
}

need "$errconst" ERRCONST
@STEPS@

if [ $failures = 0 ]; then echo "Every step passed."; else echo "Steps that failed: $failures"; exit 1; fi
