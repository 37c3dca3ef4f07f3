# One libFuzzer target for each tests/fuzz/NAME_fuzzer.c, under ASan and UBSan.

CLANG ?= clang
FUZZ_SECONDS ?= 600
FUZZERS := $(patsubst tests/fuzz/%_fuzzer.c,%,$(wildcard tests/fuzz/*_fuzzer.c))
FUZZ_RESULTS := $(FUZZERS:%=$(RESULTS)/fuzz-%)

COMPILE_fuzz = $(CLANG) $(VIEWER_FLAGS) $(TEST_INCLUDES) $(STRICT) -O1 -g1 $(WANTED_SANITIZERS) -fsanitize=fuzzer-no-link
$(eval $(call flavour,fuzz))
$(BUILD)/objects/fuzz/command: | need-viewer need-fuzz

$(BUILD)/objects/fuzz/loader.a: $(call objects,fuzz,$(LOADER_SOURCES) tests/faults.c) $(CXX_OBJECTS)
	$(archive)

$(FUZZERS:%=$(BUILD)/fuzz/%): $(BUILD)/fuzz/%: $(BUILD)/objects/fuzz/tests/fuzz/%_fuzzer.o $(BUILD)/objects/fuzz/loader.a
	$(call link,$(CLANG) $(WANTED_SANITIZERS) -fsanitize=fuzzer,$(VIEWER_LIBS))

$(FUZZ_RESULTS): $(RESULTS)/fuzz-%: $(BUILD)/fuzz/% FORCE
	$(suite) tests/fuzz/run.sh $< $(FUZZ_SECONDS) $(FUZZ_SEED)

.PHONY: fuzz $(FUZZERS:%=fuzz-%)
fuzz: $(FUZZ_RESULTS) ## Fuzz each target for FUZZ_SECONDS=600; fuzz-NAME runs one
	$(total)

$(FUZZERS:%=fuzz-%): fuzz-%: $(RESULTS)/fuzz-%
	$(total)
