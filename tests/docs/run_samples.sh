#!/usr/bin/env bash
# usage: run_samples.sh PROGRAM...
source tests/check.sh

the_sample_runs_in_an_empty_folder_and_produces_something() {
    cd "$(mktemp -d -p "$work")" || return
    "$1" >output
    find . -type f -size +0 | grep .
}

for sample in "$@"; do check the_sample_runs_in_an_empty_folder_and_produces_something "$sample"; done
finish
