# lkview.exe, cross-compiled with MinGW, and its tests under Wine. It has none of the optional libraries, since Debian has
# none for Windows.

WINDOWS := $(BUILD)/windows
WINDOWS_TOOL := x86_64-w64-mingw32-
WINDOWS_CFLAGS ?= -O2
WINDOWS_SOURCES := $(filter-out samples/lkview/base/posix/%,$(VIEWER_SOURCES)) $(wildcard samples/lkview/base/windows/*.c)

# Vulkan's, SDL's, stb's and jsmn's headers are the same on every system, apart from SDL_config.h. Copies keep the compiler
# away from the rest of this system's headers.
HOST_HEADERS = $(shell $(PKG_CONFIG) --variable=includedir sdl2)
VULKAN_HEADERS = $(wildcard $(addprefix $(if $(VULKAN_SDK),$(VULKAN_SDK)/include,$(HOST_HEADERS))/,vulkan vk_video))
$(WINDOWS)/include/SDL2/SDL_config.h: packaging/windows/SDL_config.h | need-viewer need-windows
	$(call step,COPY) cp -RL $(HOST_HEADERS)/SDL2 $(HOST_HEADERS)/stb $(HOST_HEADERS)/jsmn.h \
	    $(VULKAN_HEADERS) $(WINDOWS)/include && cp $< $@

WINDOWS_INCLUDES = -I. -Isamples/lkview -I$(BUILD) -isystem $(WINDOWS)/include -isystem $(WINDOWS)/include/SDL2

# MinGW's isnan and isinf set off -Wfloat-conversion by themselves.
COMPILE_windows = $(WINDOWS_TOOL)gcc -std=c11 $(WINDOWS_INCLUDES) $(C_WARNINGS) -Wno-float-conversion $(STRICT) $(WINDOWS_CFLAGS)
COMPILE_windows-tests = $(COMPILE_windows) -Itests -O0
$(foreach name,windows windows-tests,$(eval $(call flavour,$(name))))
$(patsubst %,$(BUILD)/objects/%/command,windows windows-tests): | $(WINDOWS)/include/SDL2/SDL_config.h $(SHADERS)

WINDOWS_OBJECTS := $(call objects,windows,$(WINDOWS_SOURCES))

# Import libraries for the functions that the objects call. Each DLL is loaded at its first call: see delay_load.c.
WINDOWS_LIBRARIES := $(WINDOWS)/SDL2.a $(WINDOWS)/vulkan-1.a
$(WINDOWS)/SDL2.a: FUNCTIONS := SDL_
$(WINDOWS)/vulkan-1.a: FUNCTIONS := vk[A-Z]
$(WINDOWS_LIBRARIES): $(WINDOWS)/%.a: $(WINDOWS_OBJECTS)
	$(call step,DLL) { echo EXPORTS; $(WINDOWS_TOOL)nm -u $^ | sed -n 's/^ *U \($(FUNCTIONS)\)/\1/p' | sort -u; } >$@.def && \
	    cd $(@D) && $(WINDOWS_TOOL)dlltool --input-def $(@F).def --dllname $*.dll --output-delaylib $(@F)

# The main thread gets as much stack as it has on Linux.
link_for_windows = $(call step,LINK) $(WINDOWS_TOOL)gcc -static -Wl,--stack,8388608 $^ -lz -o $@

$(BUILD)/lkview.exe: $(call objects,windows,samples/lkview/main.c) $(WINDOWS_OBJECTS) $(WINDOWS_LIBRARIES)
	$(link_for_windows)

# ---------- Tests ----------

# Those of base/ and import/. The rest of tests/viewer is counted as skipped.
WINDOWS_TESTS := $(wildcard $(patsubst %,tests/viewer/%.c,assimp_test base_test codecs_test file_test finder_test gltf_* \
                   import_* isolated_test mtl_test obj_* ply_test png_test stl_test textures_test))
MEMORY_SOURCE := samples/lkview/base/memory.c
$(call objects,windows-tests,$(MEMORY_SOURCE)): OBJECT_FLAGS := $(FAULTY_MEMORY)

$(WINDOWS)/viewer-tests.exe: $(call objects,windows-tests,$(WINDOWS_TESTS) $(SUPPORT) $(MEMORY_SOURCE)) \
        $(filter-out $(call objects,windows,$(MEMORY_SOURCE)),$(WINDOWS_OBJECTS)) $(WINDOWS_LIBRARIES)
	$(link_for_windows)

# One after the other, because a Wine session keeps the display with which it began.
$(RESULTS)/windows-viewer: $(WINDOWS)/viewer-tests.exe FORCE | need-test-windows
	$(suite) tests/windows/with_wine.sh $(abspath $(WINDOWS))/wine wine $< $(ONLY)

$(RESULTS)/windows-lkview: tests/windows/lkview_test.sh $(BUILD)/lkview.exe $(BUILD)/lkview $(RESULTS)/windows-viewer
	$(suite) tests/windows/with_wine.sh $(abspath $(WINDOWS))/wine bash $< $(abspath $(BUILD)/lkview.exe $(BUILD)/lkview \
	    $(WINDOWS)/viewer-tests.exe)

$(RESULTS)/windows-left-out: FORCE
	$(suite) echo "0 passed, 0 failed, $(call count_tests,$(filter-out $(WINDOWS_TESTS),$(wildcard tests/viewer/*.c))) skipped"

WINDOWS_RESULTS := $(addprefix $(RESULTS)/windows-,viewer left-out lkview)

.PHONY: test-windows
test-windows: $(WINDOWS_RESULTS) ## Build lkview.exe with MinGW, and run it and the readers' tests under Wine
	$(total)
