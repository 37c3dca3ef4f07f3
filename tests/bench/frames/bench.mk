BENCH_SOURCES_frames := tests/unit/support/tangents_samples.c
BENCH_LIBS_frames := -ldl
