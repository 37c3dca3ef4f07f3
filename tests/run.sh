#!/usr/bin/env bash
# usage: run.sh RESULT COMMAND...
# Runs one suite and writes "PASSED FAILED SKIPPED" to the file RESULT, for total.sh. A suite ends with the line
# "N passed, N failed", or with ", N skipped" after it. A crash, a sanitizer's report or no such line is one more failure.
set -u
result=$1
shift
name=${result##*/}
log=$result.log
summary='^([0-9]+) passed, ([0-9]+) failed(, ([0-9]+) skipped)?$'
sanitizer_report='(ERROR|WARNING): [A-Za-z]+Sanitizer|: runtime error: '

mkdir -p "${result%/*}"
rm -f "$result"
UBSAN_OPTIONS=${UBSAN_OPTIONS:-print_stacktrace=1} "$@" </dev/null >"$log.raw" 2>&1
status=$?
tr -d '\r' <"$log.raw" >"$log"
rm -f "$log.raw"
grep -avE "$summary|^SKIPPED " "$log"
sed -n 's/^SKIPPED [^:]*: /skipped: /p' "$log" | sort | uniq -c

passed=0 failed=0 skipped=0 fault=
if [[ $(grep -aE "$summary" "$log" | tail -n 1) =~ $summary ]]; then
    passed=${BASH_REMATCH[1]} failed=${BASH_REMATCH[2]} skipped=${BASH_REMATCH[4]:-0}
    ((passed + failed + skipped > 0)) || fault="it ran no test"
    ((status == 0 || failed > 0)) || fault="its exit status was $status"
else
    fault="it ended with status $status and no summary"
fi
if grep -aqE "$sanitizer_report" "$log"; then fault="a sanitizer reported an error"; fi
if [[ $fault ]]; then
    echo "FAILED $name: $fault"
    failed=$((failed + 1))
fi

echo "$passed $failed $skipped" >"$result"
printf '  TEST  %-28s %4d ok, %d failed, %d skipped, %d s\n' "$name" "$passed" "$failed" "$skipped" "$SECONDS"
