# shellcheck shell=bash
# The harness for test scripts. Source it, `check` each test, and end with `finish`. $work is a temporary folder.

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
passed=0
failed=0
skipped=0

# usage: check FUNCTION [ARGUMENT...]
# The function's name is the sentence that it proves. It stops at its first failing command, and only then is its
# output shown. Bash ignores `set -e` inside a condition, so the status is read afterwards.
check() {
    local status
    rm -f "$work/check.skip"
    (
        set -eEo pipefail
        trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
        "$@"
    ) >"$work/check.log" 2>&1
    status=$?
    if ((status == 0)) && [[ -e $work/check.skip ]]; then
        skipped=$((skipped + 1))
        echo "SKIPPED $1: $(<"$work/check.skip")"
    elif ((status == 0)); then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        tail -n 40 "$work/check.log"
        echo "FAILED $*"
    fi
}

# usage: skip REASON
# Ends a test that cannot run here.
skip() { echo "$1" >"$work/check.skip" && exit 0; }

# `! command` never stops a test, so this stands in for it.
fails() { if "$@"; then return 1; fi; }

# Fails, and shows them, if its input has any lines.
is_empty() { fails grep .; }

# usage: wait_for SECONDS COMMAND...
wait_for() {
    local deadline=$((SECONDS + $1))
    shift
    until "$@"; do
        ((SECONDS <= deadline)) || { echo "gave up waiting for: $*" && return 1; }
        sleep 0.01
    done
}

finish() {
    local skips=
    ((skipped == 0)) || skips=", $skipped skipped"
    echo "$passed passed, $failed failed$skips"
    ((failed == 0 && passed + skipped > 0))
}
