#!/bin/sh
# record.sh MSC_BENCH DIRECTORY: keeps what a release's binary makes of DIRECTORY/plan.toml, for ../releases.rs.
set -eu
bench=$(realpath "$1")
cd "$2"
mkdir all
for shard in 1 2 3; do
    "$bench" --profile plan.toml --out out --shard $shard/3
    mv out/store/* all/shard-$shard.runs
done
mv all/* out/store
"$bench" --report-only --out out
(cd out && find . -type f ! -path './store/*' | sort) >report.txt
mv out/store out/runs.csv .
rm -r all out
"$bench" --help | grep -oE '^ {2,6}(-[a-zA-Z], )?--[a-z-]+' | tr -s ', ' '\n' | grep . >flags.txt
