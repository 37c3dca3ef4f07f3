# lightkit.h needs no build. This builds the viewer, the samples and the tests: see `make help`.
# Sources are found by wildcard, so a new file needs no edit here. Each job has its file under make/.

BUILD := build
CFLAGS ?= -O2

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:

# Every core is used, unless the command line has a -j of its own.
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(or $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN),1)
endif

# `deps` and `clean` change what the other goals will find. They run first, even under -j, and the other goals run in
# a second make, which looks at the machine afresh.
FIRST_GOALS := $(filter deps clean,$(MAKECMDGOALS))
LATER_GOALS := $(filter-out deps clean,$(MAKECMDGOALS))

.PHONY: deps clean
deps: ## Install what the viewer, the tests and the other goals on the command line need
	@make/deps.sh install $(LATER_GOALS)

clean: ## Remove everything that was built
	rm -rf $(BUILD)

ifneq ($(and $(FIRST_GOALS),$(LATER_GOALS)),)
.PHONY: later-goals $(LATER_GOALS)
$(LATER_GOALS): later-goals
	@:
later-goals: $(FIRST_GOALS)
	@$(MAKE) $(LATER_GOALS)
else
include make/compile.mk make/library.mk make/shaders.mk make/viewer.mk make/test.mk make/sample.mk make/portable.mk
include make/bench.mk make/fuzz.mk make/lint.mk make/install.mk make/coverage.mk make/windows.mk

.PHONY: all test-all help
all: $(BUILD)/lkview samples ## Build the viewer and the samples (the default)

# Under -j the many short jobs of lint fill the end.
ALL_RESULTS := $(INSTALL_RESULTS) $(PORTABLE_RESULTS) $(if $(CORPUS),$(CORPUS_RESULTS),$(RESULTS)/no-corpus) \
               $(WINDOWS_RESULTS) $(TEST_RESULTS) $(DOCS_RESULTS) $(COVERAGE_RESULTS) $(FUZZ_RESULTS)
test-all: $(ALL_RESULTS) $(BENCHES:%=$(BUILD)/bench/%) lint ## Run lint, every test, coverage and fuzzing; build the benchmarks
	$(total)

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z.-]+:.*## / { printf "  %-16s%s\n", $$1, $$2 }' Makefile make/*.mk
endif
