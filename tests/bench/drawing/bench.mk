BENCH_SOURCES_drawing = $(wildcard samples/lkview/gpu/*.c samples/lkview/base/*.c samples/lkview/model/*.c samples/lkview/scene/*.c)
BENCH_LIBS_drawing = $(VIEWER_LIBS)
$(call objects,bench-drawing,samples/lkview/gpu/shaders.c): $(SHADERS)
