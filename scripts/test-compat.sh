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

# compare OLD NEW [EXPECTED] fails if the package NEW breaks the saved API of OLD,
# other than in lines that match EXPECTED.
save() { apidiff -w "$work/${1//\//_}.api" "$module/$1"; }
compare() {
	report=$(apidiff -incompatible "$work/${1//\//_}.api" "$module/$2")
	if grep -Ev "${3:-^$}|^$" <<<"$report" >&2; then
		echo "$2 breaks the released $1" >&2 && exit 1
	fi
	echo "ok  $2"
}

cd "$work/old"
for package in generator generator/model templates; do save "$package"; done
cd "$root"
compare generator generator
compare generator/model generator/model
# apidiff cannot see through an alias to another package. So the types that have
# moved are compared where they are now, and the rest where it was.
compare templates templates '^- (Decorator|Method|Draft|Kind.Build|Render): changed from'
compare templates templates/scaffold '^- (Builtin|ParseTemplate): removed'

cd "$work/old/integration"
save integration/kinds
decogen run ./... 2>"$work/log" || { cat "$work/log" >&2 && exit 1; }
# The option Expected is a function. These hold counters, and were never to be copied.
compare integration/kinds integration/kinds 'WithStats: old is comparable, new is not'
