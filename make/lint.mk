# Formatting, clang-tidy and both compilers' warnings, over all C and C++ code. `make lint FILES='a.c b.c'` takes some.

CLANG_FORMAT ?= clang-format
CLANG_TIDY ?= clang-tidy

FILES = $(shell find src samples tests -name '*.[ch]' -o -name '*.cpp' -o -name '*.hpp' | sort)

# The modules are linted joined, as the unit tests include them.
LINTED := $(patsubst %,$(BUILD)/lint/%.ok,$(filter %.c %.cpp,$(filter-out src/%,$(FILES))) \
                                              $(if $(filter src/%,$(FILES)),tests/unit/implementation.c))
HEADERS := $(JOINED) $(wildcard tests/*.h tests/*/*.h tests/*/*/*.h samples/lkview/*/*.h samples/lkview/*/*/*.h)

LINT_FLAGS = $(BENCH_INCLUDES) $(HAVE_FLAGS) $(BENCH_FLAGS_$(notdir $(<D))) -Werror

# clang-tidy reports clang's own warnings too, so gcc is the only compiler left to ask.
$(BUILD)/lint/%.c.ok: %.c .clang-tidy $(HEADERS) | need-lint $(SHADERS) $(TEST_SHADERS)
	$(call step,LINT) gcc -std=c11 $(LINT_FLAGS) $(C_WARNINGS) -fsyntax-only $< && \
	    $(CLANG_TIDY) --quiet $< -- -std=c11 $(LINT_FLAGS) $(C_WARNINGS) -fno-caret-diagnostics && touch $@

# These need Windows' headers, which come with MinGW.
$(filter $(BUILD)/lint/samples/lkview/base/windows/%,$(LINTED)): $(BUILD)/lint/%.ok: % .clang-tidy $(HEADERS) | need-lint need-windows
	$(call step,LINT) $(WINDOWS_TOOL)gcc -std=c11 -Isamples/lkview $(C_WARNINGS) -Werror -fsyntax-only $< && \
	    $(CLANG_TIDY) --quiet $< -- --target=$(WINDOWS_TOOL:-=) -std=c11 -Isamples/lkview $(C_WARNINGS) -Werror \
	    -fno-caret-diagnostics && touch $@

$(BUILD)/lint/%.cpp.ok: %.cpp .clang-tidy $(HEADERS) | need-lint
	$(call step,LINT) g++ -std=c++17 $(LINT_FLAGS) $(WARNINGS) -fsyntax-only $< && \
	    $(CLANG_TIDY) --quiet $< -- -std=c++17 $(LINT_FLAGS) $(WARNINGS) -fno-caret-diagnostics && touch $@

.PHONY: format lint lint-format
format: ## Format all C and C++ code in place
	@$(CLANG_FORMAT) -i $(FILES)

lint: lint-format $(LINTED) ## Check formatting, clang-tidy, and gcc's and clang's warnings

lint-format: | need-lint
	@$(CLANG_FORMAT) --dry-run -Werror $(FILES)
