BENCH_SOURCES_rays = $(LOADER_SOURCES)
BENCH_LIBS_rays = $(if $(wildcard /usr/include/embree4),-lembree4,-lembree3) $(VIEWER_LIBS)
