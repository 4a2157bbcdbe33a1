# `make run` and `make test` install what they need, and say what and why.

VENV := target/venv
# A macro declares these modules, so `cargo fmt` does not find them.
RULES := src-tauri/check/src/rules/*.rs
# Where rustup puts cargo, for a machine on which it was only just installed.
export PATH := $(PATH):$(HOME)/.cargo/bin

.NOTPARALLEL:
.PHONY: run command build package test bench fuzz lint format generated app-packages test-packages

ifeq ($(shell scripts/has-display && echo yes),yes)
run: build ## Build the app and open it; FILE=path opens a lesson
	target/release/arcwright-desktop $(if $(FILE),"$(FILE)")
else
run: command ## With no display, show the command at work on a copy of the example
	@scripts/tour target/release/arcwright target
	$(if $(FILE),@echo "FILE is for the window. To see its parts here: target/release/arcwright outline $(FILE)")
endif

command: ## Build only the command, which needs no GTK, into target/release
	@scripts/install-packages command
	cargo build --locked --release --package arcwright

build: app-packages ## Build the app and the command into target/release
	cargo build --locked --release --workspace

package: build ui/node_modules/.package-lock.json ## Build an installer into target/release/bundle: a .deb on Linux
	scripts/package

test: test-packages $(VENV)/installed lint ## Linters, the page's and the Rust tests, then the command and the real window
	npm --prefix ui test --silent
	cargo test --locked --workspace
	cargo build --locked --workspace
	$(VENV)/bin/pytest

lint: app-packages ui/node_modules/.package-lock.json $(VENV)/installed
	cargo fmt --all --check
	rustfmt --check $(RULES)
	cargo clippy --locked --workspace --all-targets -- -D warnings
	npm --prefix ui run --silent lint
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy --strict src-tauri/kernel/templates src-tauri/scaffold/templates

format: ui/node_modules/.package-lock.json $(VENV)/installed
	cargo fmt --all
	rustfmt $(RULES)
	npm --prefix ui run --silent format
	$(VENV)/bin/ruff format

bench: test-packages build $(VENV)/installed ## Measure beside other tools; FOLDER=, NBDEV= and PAGE= name your own notebooks
	@scripts/install-packages bench
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r tests/requirements-bench.txt
	@# Apart, since JupyterLab's packages make nbformat take seconds to import, which would flatter us against nbconvert.
	python3 -m venv target/venv-lab
	target/venv-lab/bin/pip install --quiet --disable-pip-version-check jupyterlab==4.7.0
	PYTHONPATH=tests $(VENV)/bin/python -m bench $(if $(FOLDER),--check "$(FOLDER)") $(if $(NBDEV),--toolkit "$(NBDEV)") \
		$(if $(PAGE),--html "$(PAGE)") $(if $(ONLY),--only $(ONLY))

fuzz: ## Fuzz the readers; TIME= is in seconds for each, and ONLY= names targets
	fuzz/run $(or $(TIME),300) $(ONLY)

generated: ## Write the page's types, the lists of rules and marks, and tests/marks.jsonl from the Rust code
	UPDATE_GENERATED=1 cargo test --locked -p arcwright-workspace -p arcwright-editor --test workspace --test editor generated

app-packages:
	@scripts/install-packages app

test-packages:
	@scripts/install-packages app test

ui/node_modules/.package-lock.json: ui/package-lock.json
	@echo "Installing the page's libraries and build tools into ui/node_modules"
	npm --prefix ui ci --no-audit --no-fund

$(VENV)/installed: tests/requirements.txt
	@echo "Installing the Python tools that judge what Arcwright writes into $(VENV)"
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@
