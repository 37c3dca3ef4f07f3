# From GLSL to SPIR-V that C finds by name.

stages_in = $(wildcard $1/*.vert $1/*.frag $1/*.comp)

# $(call shaders_in,FOLDER): each stage as a C initialiser of SPIR-V words, and the header that names them all.
shaders_in = $(patsubst %,$(BUILD)/%.inc,$(call stages_in,$1)) $(BUILD)/$1/stages.h
SHADERS := $(call shaders_in,shaders/lkview)

$(BUILD)/%.inc: % $(wildcard shaders/*.glsl shaders/lkview/*.glsl shaders/lkview/*.h tests/gpu/*.glsl) | need-viewer
	$(call step,GLSL) $(GLSLC) --target-env=vulkan1.3 -O $(STRICT) -Ishaders -mfmt=c $< -o $@

# The template, once for each stage. The header is replaced only when the list has changed.
$(BUILD)/%/stages.h: make/stage.h.in FORCE
	@mkdir -p $(@D); for stage in $(call stages_in,$*); do \
	    sed "s|@stage@|$$stage|; s|@shader@|$$(basename $$stage | tr . _)|g; s|@folder_name@|$(subst /,_,$*)|" $<; \
	done > $@.new; if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi
