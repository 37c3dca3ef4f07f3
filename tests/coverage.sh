#!/usr/bin/env bash
# usage: coverage.sh LEAST_PERCENT 'SOURCE...' PROGRAM...
# Each condition in the sources has two outcomes, and an outcome counts if any of the programs took it.
set -euo pipefail
least=$1
read -ra sources <<<"$2"
shift 2
missed=$1.missed

for program in "$@"; do
    LLVM_PROFILE_FILE=$program.profraw "$program" >"$program.log" 2>&1 || { cat "$program.log" && exit 1; }
    llvm-profdata merge "$program.profraw" -o "$program.profdata"
done

# Prints "SOURCE LINE:COLUMN TIMES_TRUE TIMES_FALSE" for every copy of every condition.
conditions() {
    for program in "$@"; do
        for source in "${sources[@]}"; do
            llvm-cov show "$program" -instr-profile="$program.profdata" -show-branches=count -show-expansions "$source" |
                sed -nE "s|.*Branch \(([0-9:]+)\): \[True: ([^,]+), False: ([^]]+)\].*|$source \1 \2 \3|p"
        done
    done
}

# A joined header's #line directives lead back to its modules, where both copies of a kernel are one.
in_modules() {
    awk 'function learn(path,    text, count, words, file, line) {
            for (file = path; (getline text < path) > 0; line++) {
                place[path, ++count] = file " " line + 1
                code[path, count] = text
                if (split(text, words, /[ "]+/) && words[1] == "#line") { file = words[3]; line = words[2] - 2 }
            }
        }
        !known[$1]++ { learn($1) }
        { split($2, at, ":"); before = substr(code[$1, at[1]], 1, at[2] - 1) }
        { print place[$1, at[1]] ":" at[2] - 5 * gsub(/_avx2/, "", before), $3, $4 }'
}

conditions "$@" | in_modules | sort -k 1,1 -k 2,2n | awk -v least="$least" -v missed="$missed" '
    function outcome(name, times,    key) {
        key = $1 ":" $2 ": never " name
        if (!(key in source_of)) { source_of[keys[++all] = key] = $1; outcomes[$1]++ }
        if (times != "0" && !(key in was_taken)) { was_taken[key]; taken[$1]++; all_taken++ }
    }
    function row(name, part, whole) { printf "%-48s %5d of %5d branches  %5.1f%%\n", name, part, whole, 100 * part / whole }
    !($1 in outcomes) { files[++file_count] = $1 }
    { outcome("true", $3); outcome("false", $4) }
    END {
        printf "" > missed
        for (i = 1; i <= all; i++) if (!(keys[i] in was_taken)) print keys[i] > missed
        for (i = 1; i <= file_count; i++) row(files[i], taken[files[i]], outcomes[files[i]])
        if (file_count > 1) row("together", all_taken, all)
        print "At least " least "% is required. The branches not taken are in " missed
        print (all > 0 && 100 * all_taken >= least * all) ? "1 passed, 0 failed" : "0 passed, 1 failed"
    }'
