# Branch coverage of the header under the unit tests, and of the file readers under the viewer tests. Clang's
# source-based counters see each condition once, however often it is inlined.

COVERAGE := -O0 -fprofile-instr-generate -fcoverage-mapping

COMPILE_coverage-simd = $(CLANG) $(UNIT_FLAGS) $(STRICT) $(COVERAGE)
COMPILE_coverage-plain = $(COMPILE_coverage-simd) -DLK_NO_SIMD
COMPILE_coverage-viewer = $(CLANG) $(VIEWER_FLAGS) $(TEST_INCLUDES) $(STRICT) $(COVERAGE)
$(foreach name,simd plain viewer,$(eval $(call flavour,coverage-$(name))))
$(patsubst %,$(BUILD)/objects/coverage-%/command,simd plain): | need-coverage
$(BUILD)/objects/coverage-viewer/command: | need-coverage need-viewer $(SHADERS)
$(call objects,coverage-viewer,samples/lkview/base/memory.c): OBJECT_FLAGS := $(FAULTY_MEMORY)

$(BUILD)/coverage/simd: $(call objects,coverage-simd,$(UNIT_SOURCES))
$(BUILD)/coverage/plain: $(call objects,coverage-plain,$(UNIT_SOURCES))
$(BUILD)/coverage/simd $(BUILD)/coverage/plain:
	$(call link,$(CLANG) $(COVERAGE))

$(BUILD)/coverage/viewer: $(call objects,coverage-viewer,$(wildcard tests/viewer/*.c) $(HARNESS) $(VIEWER_SOURCES)) \
        $(CXX_OBJECTS)
	$(call link,$(CLANG) $(COVERAGE),$(VIEWER_LIBS))

$(RESULTS)/coverage-header: $(BUILD)/coverage/simd $(BUILD)/coverage/plain FORCE
	$(suite) tests/coverage.sh 95 $(JOINED) $(filter-out FORCE,$^)

$(RESULTS)/coverage-readers: $(BUILD)/coverage/viewer FORCE
	$(suite) tests/coverage.sh 90 '$(wildcard samples/lkview/import/*.c samples/lkview/import/*/*.c)' $<

COVERAGE_RESULTS := $(RESULTS)/coverage-header $(RESULTS)/coverage-readers

.PHONY: coverage
coverage: $(COVERAGE_RESULTS) ## Report branch coverage; fails under 95% for the header and 90% for the readers
	$(total)
