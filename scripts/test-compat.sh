#!/usr/bin/env bash
# Checks with apidiff that every released Go name still works: those of the Go
# API, and those of the code that the released tests generate. Then runs the
# released examples, with their own output and regenerated, and the last
# release's tests of the kinds, while its module is upgraded.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
released=(a907a9c e03309c 51ee790 ee6d112)
latest=ee6d112
module=github.com/decogen/decogen
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOWORK=off GOFLAGS="-trimpath -buildvcs=false" # so that the build cache serves the copies
for commit in "${released[@]}"; do
	if ! git -C "$root" cat-file -e "$commit^{commit}" 2>/dev/null; then
		echo "this copy lacks the released commit $commit; fetch the whole history, as with: git fetch --unshallow" >&2
		exit 1
	fi
done
GOBIN=$work/bin go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
go build -C "$root" -o "$work/bin" ./cmd/decogen
PATH=$work/bin:$PATH

# quietly COMMAND... prints what the command says only if it fails.
quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2 && exit 1; }; }

# compare OLD NEW [EXPECTED] fails if the package NEW breaks the saved API of OLD,
# other than in lines that match EXPECTED.
save() { apidiff -w "$work/${1//\//_}.api" "$module/$1"; }
compare() {
	report=$(apidiff -incompatible "$work/${1//\//_}.api" "$module/$2")
	if grep -Ev "${3:-^$}|^$" <<<"$report" >&2; then
		echo "$2 breaks $1 of $commit" >&2 && exit 1
	fi
	echo "ok  $commit $2"
}

# imports_support COMMIT succeeds for a release whose modules can import the support package.
imports_support() { [ "$1" != a907a9c ] && [ "$1" != e03309c ]; }

# test_kinds runs the release's own tests of the kinds, in its integration module. The two that
# are left out expect a transaction to be repeated although its commit may have been carried out.
test_kinds() {
	quietly go test -vet=off -skip 'TestWhatIsRetried|TestEdition2RepeatsOnlyWhatIsSafe' ./kinds ./follow
	echo "ok  $commit tests, $1"
}

for commit in "${released[@]}"; do
	old=$work/$commit
	mkdir "$old" && git -C "$root" archive "$commit" | tar -x -C "$old"
	packages=(generator generator/model templates/scaffold templates)
	tested=(kinds follow)
	if [ "$commit" = a907a9c ]; then
		packages=(generator generator/model templates)
		tested=(kinds)
	elif imports_support "$commit"; then
		packages+=(support/decogen)
	fi

	cd "$old"
	for package in "${packages[@]}"; do save "$package"; done
	cd "$root"
	for package in "${packages[@]}"; do
		if [ "$package" = support/decogen ]; then
			compare "$package" "$package" '^- Version: value changed'
			continue
		elif [ "$commit $package" != "a907a9c templates" ]; then
			compare "$package" "$package"
			continue
		fi
		# apidiff cannot see through an alias to another package. So the types that have
		# moved are compared where they are now, and the rest where it was.
		compare templates templates '^- (Decorator|Method|Draft|Kind.Build|Render): changed from'
		compare templates templates/scaffold '^- (Builtin|ParseTemplate): removed'
	done

	cd "$old/integration"
	if imports_support "$commit"; then
		# Such a release does not commit that code, so its own decogen writes it.
		quietly go tool decogen run "${tested[@]/#/./}"
		for package in "${tested[@]}"; do save "integration/$package"; done

		# Its modules import the support package. From here on they get today's, with which
		# the code that the release generated must build and behave as it is.
		for dir in integration examples; do
			(cd "$old/$dir" && go mod edit -replace "$module=$root")
		done
		(cd "$old/examples" && quietly go test ./...)
		echo "ok  $commit examples, as they were generated"

		if [ "$commit" = "$latest" ]; then
			quietly decogen run ./follow # which upgrades the copy of the support package
			test_kinds "with old output beside new"
		fi
	else
		for package in "${tested[@]}"; do save "integration/$package"; done
	fi
	quietly decogen run "${tested[@]/#/./}"
	# The option Expected is a function. These hold counters, and were never to be copied.
	for package in "${tested[@]}"; do
		compare "integration/$package" "integration/$package" 'WithStats: old is comparable, new is not'
	done
	if [ "$commit" = "$latest" ]; then test_kinds regenerated; fi

	cd "$old/examples"
	# A corrected result: a commit is part of the trace of its begin.
	if [ -f sqllog/output.txt ]; then perl -pi -e 's/^(Tx\.\w+ Unset) false/$1 true/' sqllog/output.txt; fi
	quietly decogen run ./...
	quietly go test ./...
	echo "ok  $commit examples"
done
