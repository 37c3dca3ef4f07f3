BENCH_SOURCES_obj := $(wildcard $(patsubst %,samples/lkview/%/*.c,base base/posix model import/obj import/text)) \
                     tests/viewer/support.c tests/viewer/system_support.c
BENCH_FLAGS_obj := -Itests/viewer
