.PHONY: build test lint bench clean

build:
	CGO_ENABLED=0 go build -trimpath -o findls ./cmd/findls

test:
	scripts/test

lint:
	scripts/test lint

bench:
	scripts/bench $(ONLY)

clean:
	rm -rf findls dist .cache vscode-extension/node_modules
