BENCH_SOURCES_obj := $(addprefix samples/lkview/,base/file.c base/lightkit.c base/memory.c base/report.c model/model.c) \
                     $(wildcard $(addprefix samples/lkview/formats/,obj*.c mtl*.c text_*.c number.c path.c)) \
                     tests/viewer/support.c
BENCH_FLAGS_obj := -Itests/viewer
