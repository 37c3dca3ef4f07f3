BENCH_SOURCES_drawing = $(wildcard $(patsubst %,samples/lkview/%/*.c,base base/posix model scene vk render))
BENCH_LIBS_drawing = $(VIEWER_LIBS)
$(call objects,bench-drawing,$(wildcard samples/lkview/render/*.c)): $(SHADERS)
