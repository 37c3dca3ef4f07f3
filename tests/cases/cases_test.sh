#!/usr/bin/env bash
# usage: cases_test.sh LKVIEW PIXEL
# Small files in the situations of public bug reports. Each row of files/expected.tsv has a case, its flags, what to
# look at (a pixel's column and row, a key of --info, or the number of warnings), the right numbers, and a tolerance.
# In the flags, CASE is the case's folder, and OUT the PNG to look at, which is otherwise a screenshot.
source tests/check.sh
lkview=$1 pixel=$2
cd tests/cases/files || exit 1

# usage: numbers_agree 'FOUND' 'RIGHT' TOLERANCE
numbers_agree() {
    echo "found '$1', and '$2' is right"
    awk -v found="$1" -v right="$2" -v tolerance="$3" 'BEGIN {
        count = split(right, wanted, " ")
        if (split(found, got, " ") != count) exit 1
        for (i = 1; i <= count; i++) if (!((got[i] - wanted[i]) ^ 2 <= tolerance ^ 2)) exit 1
    }'
}

# usage: run_once FILE FLAG...   rows that follow each other often look at the same picture
run_once() {
    [[ $* != "$(cat "$work/command" 2>&1)" ]] || return 0
    rm -f "$work/command" "$work/case.png"
    "$lkview" "$@" >"$work/out" 2>"$work/err" && echo "$*" >"$work/command"
}

# usage: a_case_is_right FILE 'FLAGS' WHAT 'RIGHT' TOLERANCE
a_case_is_right() {
    local flags found status=0 place=${3#pixel }
    read -ra flags <<<"${2//CASE/${1%/*}}"
    [[ $3 != pixel* || $2 == *OUT* ]] || flags+=(--screenshot OUT)
    run_once "$1" "${flags[@]/%OUT/$work/case.png}" || status=$?
    cat "$work/err"
    if grep -q 'was built without' "$work/err"; then skip "$(grep -o -m 1 'built without [A-Za-z]*' "$work/err")"; fi
    ((status == 0))
    case $3 in
    pixel*) found=$("$pixel" "$work/case.png" "${place%,*}" "${place#*,}") ;;
    warnings) found=$(grep -c 'warning:' "$work/err" || true) ;;
    *) found=$(sed -n "s/^$3: //p" "$work/out") ;;
    esac
    numbers_agree "$found" "$4" "$5"
}

while IFS=$'\t' read -r -u 3 name file flags what right tolerance; do
    check a_case_is_right "$name/$file" "$flags" "$what" "$right" "$tolerance"
done 3< <(tail -n +2 expected.tsv)
check fails numbers_agree '255 0 7' '255 0 0' 6
check fails numbers_agree '' 0 0
finish
