#!/usr/bin/env bash
# Builds the release archives and their checksums: dist.sh VERSION FOLDER
set -euo pipefail
version=$1
mkdir -p "$2"
dist=$(cd "$2" && pwd)
cd "$(dirname "$0")/.."
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

archives=()
for platform in {linux,darwin,windows}/{amd64,arm64}; do
	os=${platform%/*} arch=${platform#*/}
	name=decogen_${version}_${os}_${arch}
	mkdir "$stage/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w -X main.release=$version" -o "$stage/$name" ./cmd/decogen
	mkdir "$stage/$name/docs"
	cp LICENSE README.md decogen.schema.json "$stage/$name"
	cp docs/*.md "$stage/$name/docs"
	if [ "$os" = windows ]; then
		archives+=("$name.zip")
		rm -f "$dist/$name.zip"
		(cd "$stage" && zip -qr "$dist/$name.zip" "$name")
	else
		archives+=("$name.tar.gz")
		tar -C "$stage" -czf "$dist/$name.tar.gz" "$name"
	fi
done

cd "$dist"
if command -v sha256sum >/dev/null; then
	sha256sum "${archives[@]}" >checksums.txt
else
	shasum -a 256 "${archives[@]}" >checksums.txt
fi
