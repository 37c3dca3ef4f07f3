BENCH_SOURCES_drawing = $(LOADER_SOURCES) $(wildcard samples/lkview/vk/*.c samples/lkview/render/*.c)
BENCH_LIBS_drawing = $(VIEWER_LIBS)
$(call objects,bench-drawing,$(wildcard samples/lkview/render/*.c)): $(SHADERS)
