BENCH_SOURCES_threads := tests/unit/tangents_samples.c
