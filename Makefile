MODULES := . integration examples
VERSION ?= $(shell git describe --tags --always --dirty)
DIST ?= dist
LINT ?= golangci-lint
NEXT_GO := go1.27.3

.PHONY: test test-all test-next test-compat test-install lint generate bench fuzz dist

# -short leaves out the sweeps. Tests that only compile generated code, or count
# allocations, gain nothing from the race detector.
test:
	go test -short ./...
	go test -race ./templates/...
	cd integration && go tool decogen check ./... && go test -race ./kinds ./contracts ./follow ./values
	cd integration && go test -run Allocations ./kinds ./follow
	cd examples && go tool decogen check ./... && go test -race ./...

test-all: test
	go test -race -timeout 30m ./...
	cd integration && go test -timeout 60m ./compile ./libraries

test-next:
	GOTOOLCHAIN=$(NEXT_GO) go test -timeout 30m ./...

test-compat:
	scripts/test-compat.sh

test-install:
	scripts/test-install.sh

lint:
	set -e; for module in $(MODULES); do (cd $$module && go vet ./... && $(LINT) run ./...); done

# Run this after a change to a kind or the support package, and read the diff.
generate:
	go test ./generator -run Golden -update
	cd integration && go tool decogen run ./...
	cd examples && go tool decogen run ./...

bench:
	cd integration && go test -p 1 -run '^$$' -bench . -benchtime 2s ./kinds ./values ./follow
	go test -run '^$$' -bench Scanner -benchtime 50x ./templates/support/decogen
	cd integration && go test -run '^$$' -bench Generate -benchtime 7x -timeout 30m ./speed
	cd integration && go test -run '^$$' -bench 'Size|Cold' -benchtime 1x -timeout 30m ./speed

FUZZTIME ?= 3m
fuzz:
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./generator/internal/scan
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./generator/internal/skim
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./templates/support/decogen
	cd integration && go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./kinds

dist:
	scripts/dist.sh '$(VERSION)' '$(DIST)'
