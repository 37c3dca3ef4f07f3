# The test suites. Making $(RESULTS)/NAME runs one and records its counts; a test target adds up the suites it names.

RESULTS := $(BUILD)/results
suite = @tests/run.sh $@
total = @tests/total.sh $(filter $(RESULTS)/%,$^)

HARNESS := tests/check.c tests/faults.c

# Tests may call POSIX themselves. The viewer may not, outside base/, and so its own build does not ask for it.
TEST_INCLUDES := -Itests -D_DEFAULT_SOURCE

# `make test SANITIZERS=` turns them off. So does a compiler or machine on which an empty program fails with them.
WANTED_SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
SANITIZERS ?= $(call once,SANITIZERS,make/working-flags.sh '$(CC)' $(WANTED_SANITIZERS))
# Compiling takes longer than running, and -Og compiles in half the time of -O1.
CHECKED = -Og -g1 $(SANITIZERS)

# ---------- The header: with run-time dispatch, with the baseline SIMD kernels alone, and in plain C ----------

UNIT_SOURCES := $(wildcard tests/unit/*.c tests/unit/*/*.c) $(HARNESS)
UNIT_FLAGS := -std=c99 $(LIBRARY_INCLUDES) -Itests $(C_WARNINGS)
UNIT_VARIANTS := unit-simd unit-baseline unit-plain

COMPILE_unit-simd = $(CC) $(UNIT_FLAGS) $(STRICT) $(CHECKED)
COMPILE_unit-baseline = $(COMPILE_unit-simd) -DLK_PRIVATE_NO_DISPATCH
COMPILE_unit-plain = $(COMPILE_unit-simd) -DLK_NO_SIMD
$(foreach variant,$(UNIT_VARIANTS),$(eval $(call flavour,$(variant))))

# $(call unit_objects,FLAVOUR OF THE TESTS,FLAVOUR OF THE IMPLEMENTATION)
unit_objects = $(call objects,$1,$(filter-out %/implementation.c,$(UNIT_SOURCES))) \
               $(call objects,$2,tests/unit/implementation.c)

$(BUILD)/tests/unit-simd: $(call unit_objects,unit-simd,unit-simd)
$(BUILD)/tests/unit-baseline: $(call unit_objects,unit-simd,unit-baseline)
$(BUILD)/tests/unit-plain: $(call unit_objects,unit-plain,unit-plain)
$(UNIT_VARIANTS:%=$(BUILD)/tests/%):
	$(call link,$(CC) $(CHECKED))

# ---------- The viewer, on the allocator that counts and fails ----------

FAULTY_MEMORY := -Drealloc=faults_realloc -Dcalloc=faults_calloc -Dfree=faults_free
TEST_SHADERS := $(call shaders_in,tests/gpu)
SUPPORT := $(HARNESS) $(addprefix tests/viewer/,support.c system_support.c child_support.c cards.c)

COMPILE_checked = $(CC) $(VIEWER_FLAGS) $(TEST_INCLUDES) $(STRICT) $(CHECKED)
$(eval $(call flavour,checked))
$(BUILD)/objects/checked/command: | need-viewer $(SHADERS)
$(call objects,checked,samples/lkview/base/memory.c): OBJECT_FLAGS := $(FAULTY_MEMORY)
$(call objects,checked,$(wildcard tests/gpu/*.c)): | $(TEST_SHADERS)

$(BUILD)/objects/checked/viewer.a: $(call objects,checked,$(VIEWER_SOURCES)) $(CXX_OBJECTS)
	$(archive)

$(BUILD)/tests/viewer-tests: $(call objects,checked,$(wildcard tests/viewer/*.c))
$(BUILD)/tests/gpu-tests: $(call objects,checked,$(wildcard tests/gpu/*.c) tests/viewer/app_support.c)
$(BUILD)/tests/corpus-tests: $(call objects,checked,$(wildcard tests/corpus/*.c) tests/unit/support/sky_reference.c)
$(patsubst %,$(BUILD)/tests/%-tests,viewer gpu corpus): $(call objects,checked,$(SUPPORT)) $(BUILD)/objects/checked/viewer.a
	$(call link,$(CC) $(CHECKED),$(VIEWER_LIBS))

# ---------- Running them; ONLY=word picks the tests of a C program by name ----------

# $(call scripts_in,FOLDER): tests/FOLDER/NAME_test.sh is the suite FOLDER-NAME.
scripts_in = $(patsubst tests/$1/%_test.sh,$(RESULTS)/$1-%,$(wildcard tests/$1/*_test.sh))

UNIT_RESULTS := $(UNIT_VARIANTS:%=$(RESULTS)/%) $(RESULTS)/unit-modules
VIEWER_RESULTS := $(RESULTS)/viewer $(call scripts_in,viewer)
GPU_RESULTS := $(RESULTS)/gpu $(call scripts_in,gpu) $(RESULTS)/cases
CORPUS_RESULTS := $(RESULTS)/corpus $(call scripts_in,corpus)

$(UNIT_VARIANTS:%=$(RESULTS)/%): $(RESULTS)/%: $(BUILD)/tests/% FORCE
	$(suite) $< $(ONLY)

$(RESULTS)/unit-modules: tests/unit/modules_test.sh FORCE
	$(suite) env CC='$(CC)' bash $<

$(RESULTS)/viewer: $(BUILD)/tests/viewer-tests FORCE
	$(suite) $< $(ONLY)

$(RESULTS)/viewer-%: tests/viewer/%_test.sh FORCE
	$(suite) bash $<

# Vulkan drivers keep memory until exit. The counting allocator and the validation layer find the viewer's own leaks.
# Lavapipe's shader compiler allocates so often that a quarantine which fits the CPU's cache saves a fifth of the time.
$(RESULTS)/gpu $(RESULTS)/corpus: $(RESULTS)/%: $(BUILD)/tests/%-tests FORCE
	$(suite) env ASAN_OPTIONS=detect_leaks=0:quarantine_size_mb=16 $< $(ONLY)

$(RESULTS)/gpu-%: tests/gpu/%_test.sh $(BUILD)/lkview FORCE
	$(suite) bash $< $(abspath $(BUILD)/lkview)

$(BUILD)/tests/pixel: tests/cases/pixel.c | need-viewer
	$(call step,CC) $(CC) -std=c99 $(PACKAGE_FLAGS) $(CPPFLAGS) $(C_WARNINGS) $(STRICT) $< -lm -o $@

$(RESULTS)/cases: tests/cases/cases_test.sh $(BUILD)/lkview $(BUILD)/tests/pixel FORCE
	$(suite) bash $< $(abspath $(BUILD)/lkview $(BUILD)/tests/pixel)

$(RESULTS)/corpus-%: tests/corpus/%_test.sh $(BUILD)/lkview FORCE
	$(suite) bash $< $(abspath $(BUILD)/lkview)

# $(call count_tests,FILES), for those that are not even built. A script that takes its cases from the corpus is one.
count_tests = $$(cat $1 | grep -cE '^([A-Z]+_)?TEST(_IF)?\(|^finish$$')

$(RESULTS)/no-corpus: FORCE
	$(suite) echo "0 passed, 0 failed, $(call count_tests,tests/corpus/*_test.*) skipped"

$(GPU_RESULTS): | need-test
$(CORPUS_RESULTS): | corpus-folder

# ---------- Threads ----------

THREAD_SANITIZER = $(call once,THREAD_SANITIZER,make/working-flags.sh '$(CC)' -fsanitize=thread)

$(BUILD)/tests/threads: tests/threads/threads.c tests/check.c tests/check.h $(JOINED)
	$(call step,CC) $(CC) -std=c11 -pthread $(LIBRARY_INCLUDES) $(TEST_INCLUDES) $(C_WARNINGS) $(STRICT) -O0 -g1 \
	    $(THREAD_SANITIZER) $(filter %.c,$^) -lm -o $@

$(RESULTS)/threads: $(BUILD)/tests/threads FORCE
	$(suite) $<

TEST_RESULTS := $(GPU_RESULTS) $(VIEWER_RESULTS) $(UNIT_RESULTS) $(RESULTS)/threads

# The GPU tests are the longest job by far, so they start first. Left to itself, make would compile everything before them.
ifneq ($(filter test,$(MAKECMDGOALS)),)
$(patsubst %,$(BUILD)/objects/%/command,release $(UNIT_VARIANTS)): | $(BUILD)/tests/gpu-tests
endif

.PHONY: test test-unit test-viewer test-gpu test-threads test-corpus corpus-folder
test: $(TEST_RESULTS) ## Run the unit, thread, viewer and GPU tests
	$(total)
test-unit: $(UNIT_RESULTS) ## Test the header, with SIMD on and off; needs only a C compiler
	$(total)
test-threads: $(RESULTS)/threads ## Call the header from several threads under ThreadSanitizer
	$(total)
test-viewer: $(VIEWER_RESULTS) ## Test the parts of the viewer that need no GPU
	$(total)
test-gpu: $(GPU_RESULTS) ## Test rendering and the window; lavapipe and Xvfb will do
	$(total)
test-corpus: corpus-folder $(CORPUS_RESULTS) ## Test against outside models and reference data: CORPUS=DIR
	$(total)

corpus-folder:
	@test -d "$$CORPUS" || { echo "CORPUS='$$CORPUS' is not a folder: use make test-corpus CORPUS=DIR" >&2; exit 1; }
