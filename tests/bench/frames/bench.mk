BENCH_SOURCES_frames := tests/unit/tangents_samples.c
BENCH_LIBS_frames := -ldl
