#!/usr/bin/env bash
# usage: run.sh FUZZER SECONDS [SEED]
# Fuzzes from tests/fuzz/seeds/NAME, and the readers from the cases too. New inputs are kept in FUZZER.corpus for the
# next run, findings beside it.
set -eu
fuzzer=$1 seconds=$2 seed=${3:-0}
name=${fuzzer##*/}
folders=("$fuzzer.corpus")
options=(-max_total_time="$seconds" -seed="$seed" -timeout=25 -artifact_prefix="$fuzzer-")
[[ ! -d tests/fuzz/seeds/$name ]] || folders+=("tests/fuzz/seeds/$name")
[[ $name != source ]] || folders+=(tests/cases/files)
[[ ! -f tests/fuzz/$name.dict ]] || options+=(-dict="tests/fuzz/$name.dict")

mkdir -p "$fuzzer.corpus"
if "$fuzzer" "${options[@]}" "${folders[@]}" >"$fuzzer.log" 2>&1; then
    echo "$name: $(grep -a 'DONE' "$fuzzer.log" | tail -n 1)"
    echo "1 passed, 0 failed"
else
    tail -n 60 "$fuzzer.log"
    echo "0 passed, 1 failed"
    exit 1
fi
