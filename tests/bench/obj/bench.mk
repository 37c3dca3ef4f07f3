BENCH_SOURCES_obj := $(addprefix samples/lkview/,base/file.c base/lightkit.c base/memory.c base/report.c model/maps.c model/model.c) \
                     $(wildcard samples/lkview/import/obj/*.c samples/lkview/import/text/*.c) \
                     tests/viewer/support.c
BENCH_FLAGS_obj := -Itests/viewer
