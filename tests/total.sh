#!/usr/bin/env bash
# usage: total.sh RESULT...
# Adds up the files that run.sh wrote. Fails if a test failed or none passed.
set -u
all_passed=0 all_failed=0 all_skipped=0
for result in "$@"; do
    read -r passed failed skipped <"$result" || passed=0 failed=1 skipped=0
    ((failed == 0)) || echo "FAILED ${result##*/}: see $result.log"
    all_passed=$((all_passed + passed)) all_failed=$((all_failed + failed)) all_skipped=$((all_skipped + skipped))
done

skips=
((all_skipped == 0)) || skips=", $all_skipped skipped"
echo "$all_passed passed, $all_failed failed$skips"
((all_failed == 0 && all_passed > 0))
