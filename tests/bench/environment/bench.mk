BENCH_SOURCES_environment := $(wildcard $(patsubst %,samples/lkview/%/*.c,base base/posix)) tests/unit/sky_reference.c \
                             $(patsubst %,samples/lkview/import/image/%.c,decode exr image sky_file stb)
BENCH_FLAGS_environment = -Itests/unit $(EXR_FLAGS)
BENCH_LIBS_environment = $(if $(WITH_OPENEXR),$(shell $(PKG_CONFIG) --libs OpenEXR))
