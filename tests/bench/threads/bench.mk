BENCH_SOURCES_threads := tests/unit/support/tangents_samples.c
