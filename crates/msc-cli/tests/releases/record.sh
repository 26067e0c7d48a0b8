#!/bin/sh
# record.sh MSC DIRECTORY: keeps what a release's binary makes of DIRECTORY/commands.txt, for ../releases.rs.
set -eu
msc=$(realpath "$1")
cd "$2"
mkdir written
ln -s written new
grep '^[0-9]' commands.txt | while read -r code output arguments; do
    [ "$output" = - ] && output=/dev/null || output=new/$output
    status=0
    # shellcheck disable=SC2086 # The arguments are words.
    "$msc" $arguments >"$output" || status=$?
    [ "$status" = "$code" ] || { echo "exit code $status: $arguments" >&2; exit 1; }
done
rm new
# Pictures, models and logs are free to change, so only their names are kept.
for file in written/*; do
    case $file in
    *.json | *.csv | *.txt | *.bin | *.czml | *.ionrc) ;;
    *) : >"$file" ;;
    esac
done

# Each command on a line, with the flags that its help lists.
flags() {
    help=$("$msc" "$@" --help)
    echo "$*:$(echo "$help" | grep -oE '^ {2,6}(-[a-zA-Z], )?--[a-z-]+' | tr -d ',\n' | tr -s ' ')"
    for command in $(echo "$help" | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' | grep -vx help); do
        (flags "$@" "$command")
    done
}
flags >flags.txt
