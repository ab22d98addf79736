.PHONY: build test lint bench vsix dist soak fuzz clean

build:
	CGO_ENABLED=0 go build -trimpath -o findls ./cmd/findls

test:
	scripts/test

lint:
	scripts/test lint

bench:
	scripts/bench $(ONLY)

vsix:
	scripts/vsix

dist:
	scripts/dist

STEPS ?= 50000
SEED ?= 1
soak:
	go test -race -timeout 0 -count 1 -run TestSoak ./lsp -soak.steps $(STEPS) -soak.seed $(SEED)

fuzz:
	scripts/fuzz $(TIME)

clean:
	rm -rf findls dist .cache vscode-extension/bin vscode-extension/out vscode-extension/node_modules
