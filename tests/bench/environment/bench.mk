BENCH_SOURCES_environment := $(wildcard $(patsubst %,samples/lkview/%/*.c,base base/posix model import/image import/text)) \
                             tests/unit/support/sky_reference.c
BENCH_FLAGS_environment = -Itests/unit/support $(HAVE_FLAGS)
BENCH_LIBS_environment = $(VIEWER_LIBS)
$(BUILD)/bench/environment: $(CXX_OBJECTS)
