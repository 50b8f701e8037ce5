MODULES := . integration examples realworld
VERSION ?= $(shell git describe --tags --always --dirty)
DIST ?= dist
LINT ?= golangci-lint

.PHONY: test lint generate bench fuzz dist test-install

# Tests that only compile generated code, or count allocations, gain nothing
# from the race detector.
test:
	go test -race ./...
	cd integration && go tool decogen check ./... && go test -race ./kinds && go test -timeout 30m ./compile && go test -run Allocations ./kinds
	cd examples && go tool decogen check ./... && go test -race ./...
	cd realworld && go test -timeout 30m ./...

lint:
	set -e; for module in $(MODULES); do (cd $$module && go vet ./... && $(LINT) run ./...); done

# Run this after a change to a kind or a helper, and read the diff.
generate:
	go test ./generator -run Golden -update
	cd integration && go tool decogen run ./...
	cd examples && go tool decogen run ./...

bench:
	cd integration && go test -run '^$$' -bench . -benchtime 2s ./kinds
	cd realworld && go test -run '^$$' -bench Generate -benchtime 7x -timeout 30m .
	cd realworld && go test -run '^$$' -bench Cold -benchtime 1x -timeout 30m .

FUZZTIME ?= 3m
fuzz:
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./generator/internal/scan
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./generator/internal/skim
	cd integration && go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./kinds

dist:
	scripts/dist.sh '$(VERSION)' '$(DIST)'

test-install:
	scripts/test-install.sh
