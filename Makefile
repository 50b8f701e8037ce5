MODULES := . integration examples
VERSION ?= $(shell git describe --tags --always --dirty)
DIST ?= dist
LINT := $(CURDIR)/bin/golangci-lint
LINT_VERSION := v2.15.0
NEXT_GO := go1.27.3

.PHONY: test test-all test-next test-compat test-install lint generate check-generated generate-integration bench fuzz dist

# Most of a first run is fetching and compiling, so the tests that need a large
# library or another system are left to test-all, with the sweeps, and vet to lint.
test:
	go test -vet=off -short ./...
	cd integration && go tool decogen run ./kinds ./follow ./stacks && go test -vet=off -race ./kinds ./follow ./stacks
	cd integration && go test -vet=off -short -run Combinations ./compile

# The test of examples/replicas needs redis-server on the PATH, and that of
# integration/postgres is skipped without PostgreSQL's server.
test-all: test generate-integration check-generated
	go test -race -timeout 30m ./...
	cd integration && go test -race ./cache ./contracts ./edition3 ./postgres ./qualify ./transactions ./values
	cd integration && go test -run Allocations ./cache ./edition3 ./kinds ./follow ./stacks ./values
	cd integration && go test -timeout 60m ./compile ./libraries
	cd examples && go test -race ./...

test-next:
	GOTOOLCHAIN=$(NEXT_GO) go test -timeout 30m ./...

test-compat:
	scripts/test-compat.sh

test-install:
	scripts/test-install.sh

$(CURDIR)/bin/golangci-lint:
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

lint: generate-integration $(LINT)
	set -e; for module in $(MODULES); do (cd $$module && go vet ./... && $(LINT) run ./...); done

# Run this after a change to a kind or the support package, and read the diff.
generate: generate-integration
	go test ./generator -run Golden -update
	go generate ./support/deco
	cd examples && go tool decogen run ./...

check-generated:
	go run ./cmd/decogen check ./support/deco
	cd examples && go tool decogen check ./...

# The integration module's generated code is not committed.
generate-integration:
	cd integration && go tool decogen run ./...

bench: generate-integration
	cd integration && go test -p 1 -run '^$$' -bench . -benchtime 2s ./kinds ./stacks ./edition3 ./values ./follow ./cache
	go test -run '^$$' -bench Scanner -benchtime 50x ./support/masking
	cd integration && go test -run '^$$' -bench Generate -benchtime 7x -timeout 30m ./speed
	cd integration && go test -run '^$$' -bench 'Size|Cold' -benchtime 1x -timeout 30m ./speed

FUZZTIME ?= 3m
fuzz: generate-integration
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./generator/internal/scan
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./generator/internal/skim
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./support/masking
	cd integration && go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./kinds

dist:
	scripts/dist.sh '$(VERSION)' '$(DIST)'
