.PHONY: build help check test lint bench vsix dist renew-promise soak fuzz clean

build: ## Build ./findls
	CGO_ENABLED=0 go build -trimpath -o findls ./cmd/findls

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-15s%s\n", $$1, $$2 }' Makefile

check: ## Run the linters, and the tests that need no editor
	scripts/test lint api quick

test: ## Run the linters and all tests, also in Neovim and VS Code
	scripts/test

lint: ## Run the linters
	scripts/test lint

bench: ## Run the benchmarks, or some: ONLY="matchers workspace"
	scripts/bench $(ONLY)

vsix: ## Package the VS Code extension for this machine
	scripts/vsix

dist: ## Package findls for all platforms
	scripts/dist

renew-promise: ## At a release, record what later releases must keep
	scripts/promise renew

STEPS ?= 50000
SEED ?= 1
soak: ## Run the random tests of the server and the editors at length: STEPS=50000 SEED=1
	STEPS=$(STEPS) SEED=$(SEED) scripts/test soak

fuzz: ## Run each fuzz target for a while: TIME=3m
	scripts/fuzz $(TIME)

clean: ## Remove all that was built or fetched
	rm -rf findls dist .cache vscode-extension/bin vscode-extension/out vscode-extension/node_modules
