# lkview, and the samples that use the header alone.

PKG_CONFIG ?= pkg-config

ifneq ($(VULKAN_SDK),)
GLSLC ?= $(firstword $(wildcard $(VULKAN_SDK)/bin/glslc) glslc)
SDK_FLAGS := -isystem $(VULKAN_SDK)/include
SDK_LIBS := -L$(VULKAN_SDK)/lib -Wl,-rpath,$(VULKAN_SDK)/lib -lvulkan
endif
GLSLC ?= glslc

# Libraries that lkview can do without. `make ASSIMP=no TIFF=no` leaves some out although they are installed.
OPTIONAL := ASSIMP OPENEXR MESHOPT DRACO WEBP TIFF DEFLATE
MODULE_ASSIMP := assimp
MODULE_OPENEXR := OpenEXR
MODULE_DRACO := draco
MODULE_WEBP := libwebp
MODULE_TIFF := libtiff-4
MODULE_DEFLATE := libdeflate
has_module = $(PKG_CONFIG) --exists '$(strip $(MODULE_$1) $2)' 2>/dev/null && echo yes
has_cxx = command -v $(firstword $(CXX)) >/dev/null
ASSIMP ?= $(call once,ASSIMP,$(call has_module,ASSIMP))
OPENEXR ?= $(call once,OPENEXR,$(has_cxx) && $(call has_module,OPENEXR,>= 3.1))
MESHOPT ?= $(call once,MESHOPT,$(CC) $(CPPFLAGS) -include meshoptimizer.h -E -x c - </dev/null >/dev/null 2>&1 && echo yes)
DRACO ?= $(call once,DRACO,$(has_cxx) && $(call has_module,DRACO))
WEBP ?= $(call once,WEBP,$(call has_module,WEBP))
TIFF ?= $(call once,TIFF,$(call has_module,TIFF,>= 4.5))
DEFLATE ?= $(call once,DEFLATE,$(call has_module,DEFLATE))
FOUND = $(foreach name,$(OPTIONAL),$(if $(filter yes,$($(name))),$(name)))
HAVE_FLAGS = $(FOUND:%=-DHAVE_%)
PACKAGES = sdl2 zlib $(if $(VULKAN_SDK),,vulkan) $(foreach name,$(FOUND),$(MODULE_$(name)))

# Draco and part of OpenEXR have no C interface. The files that give them one are compiled once, for every flavour;
# without those libraries they are empty, and need no C++ compiler.
CXX_OBJECTS := $(patsubst %.cpp,$(BUILD)/objects/cxx/%.o,$(wildcard samples/lkview/import/*/*.cpp))
NEEDS_CXX = $(filter DRACO OPENEXR,$(FOUND))
COMPILE_cxx = $(CXX) -std=c++17 $(VIEWER_INCLUDES) $(HAVE_FLAGS) $(CPPFLAGS) $(WARNINGS) $(STRICT) -O1
$(eval $(call flavour,cxx))
COMPILE_CXX_cxx = $(if $(NEEDS_CXX),$(COMPILE_cxx),$(CC) -x c -Isamples/lkview)

# Other people's headers are system headers, which keeps our warnings out of them. Not every stb has a .pc file.
package_flags = $(patsubst -I%,-isystem %,$(shell for name in $1; do $(PKG_CONFIG) --cflags $$name; done 2>/dev/null))
PACKAGE_FLAGS = $(eval PACKAGE_FLAGS := $$(call package_flags,$$(PACKAGES) stb))$(PACKAGE_FLAGS)
VIEWER_INCLUDES = $(LIBRARY_INCLUDES) -I. -Isamples/lkview -I$(BUILD) $(SDK_FLAGS) $(PACKAGE_FLAGS)
VIEWER_FLAGS = -std=c11 -pthread $(VIEWER_INCLUDES) $(HAVE_FLAGS) $(CPPFLAGS) $(C_WARNINGS)
CXX_RUNTIME = $(if $(filter Darwin,$(shell uname)),-lc++,-lstdc++)
VIEWER_LIBS = $(SDK_LIBS) $(shell $(PKG_CONFIG) --libs $(PACKAGES)) $(if $(filter MESHOPT,$(FOUND)),-lmeshoptimizer) \
              $(if $(NEEDS_CXX),$(CXX_RUNTIME)) -pthread $(LDLIBS)

# The part that needs neither Vulkan nor SDL, and everything but main.c.
LOADER_SOURCES := $(wildcard $(patsubst %,samples/lkview/%/*.c,base base/posix model import import/* scene))
VIEWER_SOURCES := $(LOADER_SOURCES) $(wildcard $(patsubst %,samples/lkview/%/*.c,vk render ui settings loading frame window cli))

COMPILE_release = $(CC) $(VIEWER_FLAGS) $(STRICT) $(CFLAGS)
$(eval $(call flavour,release))
$(BUILD)/objects/release/command: | need-viewer $(SHADERS)

$(BUILD)/lkview: $(call objects,release,samples/lkview/main.c $(VIEWER_SOURCES)) $(CXX_OBJECTS)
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

pictures: $(BUILD)/lkview $(BUILD)/samples/planet ## Redraw the pictures in docs/images
	bash docs/pictures.sh $(abspath $^)
