# From GLSL to arrays of SPIR-V words that C includes.

# $(call shaders_in,FOLDER): each stage as a C initialiser of SPIR-V words.
shaders_in = $(patsubst %,$(BUILD)/%.inc,$(wildcard $1/*.vert $1/*.frag $1/*.comp))
SHADERS := $(call shaders_in,shaders/lkview)

$(BUILD)/%.inc: % $(wildcard shaders/*.glsl shaders/lkview/*.glsl shaders/lkview/*.h tests/gpu/*.glsl) | need-viewer
	$(call step,GLSL) $(GLSLC) --target-env=vulkan1.3 -O $(STRICT) -Ishaders -mfmt=c $< -o $@
