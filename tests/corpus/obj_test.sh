#!/usr/bin/env bash
# usage: CORPUS=DIR obj_test.sh LKVIEW
# Holds lkview --info to every row of DIR/obj-suite/expected.tsv.
# shellcheck source=tests/check.sh
source tests/check.sh
lkview=$1
suite=$CORPUS/obj-suite

# Sets $status, and shows both outputs should the test fail.
describe() {
    status=0
    "$lkview" "$suite/$1" --info >"$work/out" 2>"$work/err" </dev/null || status=$?
    cat "$work/out" "$work/err"
    fails grep -Eiw 'nan|inf' "$work/out"
}

# The expected bounds have six digits.
has_figures() {
    ((status == 0))
    grep -qx "triangles: $1" "$work/out"
    sed -n 's/^bounds: //p' "$work/out" | awk -v expected="$2" '
        function size(x) { return x < 0 ? -x : x }
        { for (i = split(expected, want, " "); i > 0; i--) agree += size($i - want[i]) <= 6e-6 * size(want[i]) + 1e-7 }
        END { exit !(NF == 6 && agree == 6) }'
}

names_the_file() { grep -qF "$1:" "$work/err"; }

loads_with_the_expected_figures() {
    describe "$1"
    has_figures "$2" "$3"
    fails grep 'out of range' "$work/err"
}

loads_with_a_warning_that_names_the_bad_index() {
    describe "$1"
    has_figures "$2" "$3"
    grep -Eq ':[0-9]+: (normal|texture coordinate \(UV\)) index -?[0-9]+ is out of range' "$work/err"
}

is_refused_with_a_cause() {
    describe "$1"
    ((status == 1))
    names_the_file "$1"
    grep -Eq 'no faces to draw; it holds|out of range' "$work/err"
}

is_refused_or_warned_about() {
    describe "$1"
    ((status <= 1))
    names_the_file "$1"
    grep -Eq ':[0-9]+: .*(out of range|not finite)' "$work/err"
}

while IFS=$'\t' read -r file outcome triangles bounds; do
    case $outcome in
    outcome) ;;
    load) check loads_with_the_expected_figures "$file" "$triangles" "$bounds" ;;
    warn) check loads_with_a_warning_that_names_the_bad_index "$file" "$triangles" "$bounds" ;;
    refuse) check is_refused_with_a_cause "$file" ;;
    warn-or-refuse) check is_refused_or_warned_about "$file" ;;
    *) check false "unknown outcome '$outcome' for $file" ;;
    esac
done <"$suite/expected.tsv"
finish
