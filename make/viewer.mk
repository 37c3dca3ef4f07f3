# lkview, and the samples that use the header alone.

PKG_CONFIG ?= pkg-config

ifneq ($(VULKAN_SDK),)
GLSLC ?= $(firstword $(wildcard $(VULKAN_SDK)/bin/glslc) glslc)
SDK_FLAGS := -isystem $(VULKAN_SDK)/include
SDK_LIBS := -L$(VULKAN_SDK)/lib -Wl,-rpath,$(VULKAN_SDK)/lib -lvulkan
endif
GLSLC ?= glslc

# `make ASSIMP=no OPENEXR=no` builds without those libraries although they are installed.
ASSIMP ?= $(call once,ASSIMP,$(PKG_CONFIG) --exists assimp 2>/dev/null && echo yes)
WITH_ASSIMP = $(filter yes,$(ASSIMP))
OPENEXR ?= $(call once,OPENEXR,$(PKG_CONFIG) --atleast-version=3.1 OpenEXR 2>/dev/null && echo yes)
WITH_OPENEXR = $(filter yes,$(OPENEXR))
EXR_FLAGS = $(if $(WITH_OPENEXR),-DHAVE_OPENEXR)
PACKAGES = sdl2 $(if $(VULKAN_SDK),,vulkan) $(if $(WITH_ASSIMP),assimp) $(if $(WITH_OPENEXR),OpenEXR)

# Other people's headers are system headers, which keeps our warnings out of them. Not every stb has a .pc file.
package_flags = $(patsubst -I%,-isystem %,$(shell for name in $1; do $(PKG_CONFIG) --cflags $$name; done 2>/dev/null))
PACKAGE_FLAGS = $(eval PACKAGE_FLAGS := $$(call package_flags,$$(PACKAGES) stb))$(PACKAGE_FLAGS)
VIEWER_INCLUDES = -I. -Isamples/lkview -I$(BUILD) $(SDK_FLAGS) $(PACKAGE_FLAGS)
VIEWER_FLAGS = -std=c11 -pthread $(VIEWER_INCLUDES) $(if $(WITH_ASSIMP),-DHAVE_ASSIMP) $(EXR_FLAGS) \
               $(CPPFLAGS) $(C_WARNINGS)
VIEWER_LIBS = $(SDK_LIBS) $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -pthread $(LDLIBS)

# The part that needs neither Vulkan nor SDL, and everything but main.c.
LOADER_SOURCES := $(wildcard $(patsubst %,samples/lkview/%/*.c,base base/posix model import import/* scene))
VIEWER_SOURCES := $(LOADER_SOURCES) $(wildcard $(patsubst %,samples/lkview/%/*.c,vk render ui app cli))

COMPILE_release = $(CC) $(VIEWER_FLAGS) $(STRICT) $(CFLAGS)
$(eval $(call flavour,release))
$(BUILD)/objects/release/command: | need-viewer $(SHADERS)

$(BUILD)/lkview: $(call objects,release,samples/lkview/main.c $(VIEWER_SOURCES))
	$(call link,$(CC) $(CFLAGS),$(VIEWER_LIBS))

SAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard samples/*.c))

$(SAMPLES): $(BUILD)/%: %.c lightkit.h
	$(call step,CC) $(CC) -std=c99 -I. $(CPPFLAGS) $(C_WARNINGS) $(STRICT) $(CFLAGS) $(LDFLAGS) $< -lm -o $@

.PHONY: samples run pictures
samples: $(SAMPLES) ## Build the programs in samples/, which need only a C compiler

run: $(BUILD)/lkview ## Open the viewer, or write a picture where there is no display; ARGS='model.obj --view uv'
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || [ "$$(uname)" = Darwin ]; then $< $(ARGS); else \
	    $< --screenshot $(BUILD)/lkview.png $(ARGS) && \
	    echo "There is no display, so the picture is in $(abspath $(BUILD))/lkview.png"; fi

pictures: $(BUILD)/lkview ## Redraw the pictures in docs/images
	bash docs/pictures.sh $(abspath $<)
