.PHONY: build test lint bench vsix clean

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

clean:
	rm -rf findls dist .cache vscode-extension/bin vscode-extension/out vscode-extension/node_modules
