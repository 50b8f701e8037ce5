#!/usr/bin/env bash
# Installs the current commit in each of the documented ways. Each copy must
# know its version, and generate a working decorator in an empty module.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work" && rm -rf "$work"' EXIT
module=github.com/decogen/decogen
version=v0.999.0
release=$(sed -n 's/^const releaseNumber = "\(.*\)"$/\1/p' "$root/cmd/decogen/version.go")
record='Greeter.Greet args.name=ann args.password=[REDACTED]'
export GOFLAGS=-buildvcs=auto GOWORK=off

git init -q --bare "$work/origin.git"
git -C "$work/origin.git" fetch -q --update-shallow "$root" HEAD:refs/heads/main
git -C "$work/origin.git" symbolic-ref HEAD refs/heads/main
git -C "$work/origin.git" tag "$version" main
git clone -q "file://$work/origin.git" "$work/clone"

# new_module NAME makes an empty module, and moves into it.
new_module() {
	mkdir "$work/$1"
	cd "$work/$1"
	go mod init example.com/app 2>/dev/null
}

# try COMMAND... uses that command as decogen in the current module.
try() {
	cat >main.go <<GO
package main

//go:generate $* --with log
type Greeter interface{ Greet(name, password string) }

type greeter struct{}

func (greeter) Greet(string, string) {}

func main() { ChainGreeter(greeter{}, GreeterWithLog{}.Wrap).Greet("ann", "hunter2") }
GO
	go generate
	"$@" check
	expect "$(go run . 2>&1)" "$record"
	expect "$("$@" --version)" "decogen version $version"
	echo "ok  $(basename "$PWD")"
}

expect() {
	[[ $1 == *"$2"* ]] || { printf 'got:  %s\nwant: %s\n' "$1" "$2" >&2 && exit 1; }
}

(cd "$work/clone" && GOBIN=$work/bin go install ./cmd/decogen)
new_module go-install
PATH=$work/bin:$PATH try decogen

new_module replace
go mod edit -replace "$module=$work/clone" -tool "$module/cmd/decogen"
go mod tidy
version="$release (devel)" try go tool decogen

# With a file of its own for tools, go.mod keeps its go line and gains nothing.
new_module tools-mod
go mod edit -go=1.22
cp go.mod "$work/before.mod"
go mod init -modfile=tools.mod example.com/app 2>/dev/null
go mod edit -modfile=tools.mod -replace "$module=$work/clone" -tool "$module/cmd/decogen"
go list -modfile=tools.mod -mod=mod tool >/dev/null
expect "$(go tool -modfile=tools.mod decogen init)" '//go:generate go tool -modfile=tools.mod decogen'
mkdir store
printf 'package store\n\n//go:generate go tool -modfile=../tools.mod decogen\ntype Store interface{ Get(id int) }\n' >store/store.go
go generate ./store
go tool -modfile=tools.mod decogen check ./...
go vet ./store
version="$release (devel)" record='Greeter.Greet duration=' try go tool -modfile=tools.mod decogen
go mod tidy
cmp go.mod "$work/before.mod"

make -s -C "$work/clone" dist DIST="$work/dist"
(cd "$work/dist" && shasum -a 256 --quiet -c checksums.txt)
name=decogen_${version}_$(go env GOOS)_$(go env GOARCH)
tar -C "$work" -xzf "$work/dist/$name.tar.gz"
new_module archive
PATH=$work/$name:$PATH try decogen

# A module cache of its own keeps the made-up version out of the real one, which
# still serves the dependencies that it has.
GOPROXY=file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)
export GOPROXY GOMODCACHE=$work/modules GOPRIVATE=$module
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=url.file://$work/origin.git.insteadOf GIT_CONFIG_VALUE_0=https://$module
new_module go-get-tool
go get -tool "$module/cmd/decogen@$version" 2>"$work/log" || { cat "$work/log" >&2 && exit 1; }
try go tool decogen

new_module go-get-tools-mod
go mod init -modfile=tools.mod example.com/app 2>/dev/null
go get -modfile=tools.mod -tool "$module/cmd/decogen@$version" 2>"$work/log" || { cat "$work/log" >&2 && exit 1; }
try go tool -modfile=tools.mod decogen
if grep decogen go.mod; then exit 1; fi
