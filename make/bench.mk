# One benchmark for each folder of tests/bench. Its bench.mk may set BENCH_SOURCES_NAME, BENCH_FLAGS_NAME and
# BENCH_LIBS_NAME. CORPUS, MESHOPT_SO and MESHOPT_NATIVE_SO reach the programs through the environment.

BENCHES := $(sort $(notdir $(patsubst %/,%,$(dir $(wildcard tests/bench/*/*.c tests/bench/*/*.cpp)))))
include $(wildcard tests/bench/*/bench.mk)

BENCH_INCLUDES = $(VIEWER_INCLUDES) $(TEST_INCLUDES) -Itests/bench $(call package_flags,cglm eigen3 tinyobjloader)

# $(call benchmark,NAME,FOLDER,FLAGS). Plain -O2 in the compiler's own dialect, which is what most users have.
define benchmark
BENCH_COMMON_$1 = -O2 $3 -DNDEBUG -pthread $$(BENCH_INCLUDES) $$(BENCH_FLAGS_$2) $(STRICT)
COMPILE_bench-$1 = $$(CC) $$(BENCH_COMMON_$1) $(C_WARNINGS)
COMPILE_CXX_bench-$1 = $$(CXX) $$(BENCH_COMMON_$1) $(WARNINGS)
$(call flavour,bench-$1)
$(BUILD)/objects/bench-$1/command: | need-bench

$(BUILD)/bench/$1: $(call objects,bench-$1,$(wildcard tests/bench/$2/*.c tests/bench/$2/*.cpp) $(BENCH_SOURCES_$2) \
                                           tests/bench/bench.c tests/faults.c)
	$$(call link,$$(CXX) -pthread,$$(BENCH_LIBS_$2))
endef

$(foreach name,$(BENCHES),$(eval $(call benchmark,$(name),$(name))))

# At plain -O2 the kernels choose AVX2 and the peers cannot, so these also run with both sides built for this machine.
ALSO_NATIVE := frames matrices meshes renderer threads
$(foreach name,$(ALSO_NATIVE),$(eval $(call benchmark,$(name)-native,$(name),-march=native -DBENCH_NATIVE)))

# $(call bench_programs,NAMES)
bench_programs = $(addprefix $(BUILD)/bench/,$(sort $1 $(addsuffix -native,$(filter $(ALSO_NATIVE),$1))))

# One recipe runs them in turn, so that -j never times two at once.
run_benches = @for program in $^; do echo; echo "$$program"; $$program $(ARGS) || exit; done

include_cost := @echo; bash tests/bench/include_cost.sh

.PHONY: bench bench-include $(BENCHES:%=bench-%)
bench: $(call bench_programs,$(BENCHES)) ## Time lightkit beside its peers; bench-NAME runs one folder of tests/bench
	$(run_benches)
	$(include_cost)

bench-include: need-bench
	$(include_cost)

$(foreach name,$(BENCHES),$(eval bench-$(name): $(call bench_programs,$(name)) ; $$(run_benches)))
