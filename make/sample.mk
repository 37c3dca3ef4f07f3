# The SDL2 + Vulkan sample in samples/vulkan, and its tests.

SAMPLE_SHADERS := $(patsubst %,$(BUILD)/samples/vulkan/mesh.%.inc,vert frag)
SAMPLE_INCLUDES := -I$(BUILD)/samples/vulkan
SAMPLE_LIBS = $(SDK_LIBS) $(shell $(PKG_CONFIG) --libs sdl2 $(if $(VULKAN_SDK),,vulkan)) $(LDLIBS)

$(SAMPLE_SHADERS): $(BUILD)/%.inc: % shaders/lightkit.glsl | need-viewer
	$(call step,GLSL) $(GLSLC) --target-env=vulkan1.3 -O $(STRICT) -Ishaders -mfmt=num $< -o $@

all: $(BUILD)/vulkan_sample
$(BUILD)/vulkan_sample: samples/vulkan/main.c lightkit.h $(SAMPLE_SHADERS)
	$(call step,CC) $(CC) -std=c99 -I. $(SAMPLE_INCLUDES) $(SDK_FLAGS) $(PACKAGE_FLAGS) $(CPPFLAGS) $(C_WARNINGS) $(STRICT) \
	    $(CFLAGS) $(LDFLAGS) $< $(SAMPLE_LIBS) -lm -o $@

$(BUILD)/lint/samples/vulkan/main.c.ok: LINT_FLAGS += $(SAMPLE_INCLUDES)
$(BUILD)/lint/samples/vulkan/main.c.ok: $(SAMPLE_SHADERS)

$(BUILD)/tests/sample-compare: tests/sample/compare.c lightkit.h
	$(call step,CC) $(CC) -std=c99 -I. $(C_WARNINGS) $(STRICT) -O2 $< -lm -o $@

$(RESULTS)/vulkan-sample: tests/sample/sample_test.sh $(BUILD)/vulkan_sample $(BUILD)/tests/sample-compare FORCE | need-test
	$(suite) bash $< $(abspath $(BUILD)/vulkan_sample $(BUILD)/tests/sample-compare)

TEST_RESULTS += $(RESULTS)/vulkan-sample

.PHONY: test-sample
test: $(RESULTS)/vulkan-sample
test-sample: $(RESULTS)/vulkan-sample ## Test the Vulkan sample in a window, against the header's shading
	$(total)
