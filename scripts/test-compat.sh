#!/usr/bin/env bash
# Checks with apidiff that every released Go name still works: those of the Go
# API, and those of the code that the released tests generate.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
released=a907a9c
module=github.com/decogen/decogen
if ! git -C "$root" cat-file -e "$released^{commit}" 2>/dev/null; then
	echo "skipped: this copy lacks the released commit, $released" >&2
	exit 0
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOWORK=off GOFLAGS="-trimpath -buildvcs=false" # so that the build cache serves the copies
GOBIN=$work/bin go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
go build -C "$root" -o "$work/bin" ./cmd/decogen
PATH=$work/bin:$PATH
mkdir "$work/old" && git -C "$root" archive "$released" | tar -x -C "$work/old"

# save PACKAGE... notes their API, and compare PACKAGE... fails on a break in it.
save() { for package; do apidiff -w "$work/${package//\//_}.api" "$package"; done; }
compare() {
	for package; do
		breaks=$(apidiff -incompatible "$work/${package//\//_}.api" "$package")
		[ -z "$breaks" ] || { printf '%s:\n%s\n' "$package" "$breaks" >&2 && exit 1; }
		echo "ok  $package"
	done
}

api=("$module/generator" "$module/generator/model" "$module/templates")
(cd "$work/old" && save "${api[@]}")
(cd "$root" && compare "${api[@]}")

cd "$work/old/integration"
save "$module/integration/kinds"
decogen run ./... 2>"$work/log" || { cat "$work/log" >&2 && exit 1; }
compare "$module/integration/kinds"
