BENCH_SOURCES_readers = $(LOADER_SOURCES) tests/viewer/support.c tests/viewer/system_support.c
BENCH_FLAGS_readers := -Itests/viewer
BENCH_LIBS_readers = $(shell $(PKG_CONFIG) --libs assimp zlib)
