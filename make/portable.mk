# The unit tests on other compilers, dialects and machines, from an x86-64 Debian. `make test-portable PORTABLE='tcc wasm'`
# takes some of them. Warnings are errors here, and so is a missing tool.

PORTABLE_FLAGS := -I. -Itests $(WARNINGS) -Werror
PORTABLE_TARGETS :=
HOST_SIMD = $(if $(HOST_HAS_AVX2),AVX2,SSE2)

# $(call portable_tests,NAME,COMPILER): a flavour for the unit tests themselves, which several targets may share.
define portable_tests
COMPILE_tests-$1 = $2 -std=c99 $(PORTABLE_FLAGS)
$(call flavour,tests-$1)
$(BUILD)/objects/tests-$1/command: | need-$(firstword $2)
endef

# $(call portable,NAME,COMPILER,FLAVOUR OF THE TESTS,EXPECTED KERNELS,RUNNER,LINK FLAGS)
# The compiler builds the implementation and tests/portable, with the header included twice. Wine needs the .exe.
define portable
PORTABLE_TARGETS += $1
COMPILE_portable-$1 = $2 $(PORTABLE_FLAGS) -include lightkit.h
COMPILE_CXX_portable-$1 = $$(COMPILE_portable-$1)
$(call flavour,portable-$1)
$(BUILD)/objects/portable-$1/command: | need-$(firstword $2)

$(BUILD)/portable/$1.exe: $(call unit_objects,tests-$(strip $3),portable-$1) \
        $(call objects,portable-$1,tests/portable/drop_in.c $(if $(findstring ++,$2),tests/portable/operators.cpp))
	$$(call link,$(firstword $2) $6)

$(RESULTS)/portable-$1: $(BUILD)/portable/$1.exe FORCE
	$$(suite) env LK_EXPECTED_SIMD='$(strip $4)' $5 $$< $$(ONLY)
endef

# ---------- Compilers and dialects ----------

$(foreach cc,gcc clang,$(eval $(call portable_tests,$(cc),$(cc) -O2)))
$(foreach cc,gcc clang,$(foreach std,c99 c11 c17, \
    $(eval $(call portable,$(cc)-$(std),$(cc) -std=$(std) -O2,$(cc),$$(HOST_SIMD)))))
$(foreach std,c++11 c++14 c++17 c++20, \
    $(eval $(call portable,gcc-$(std),g++ -x c++ -std=$(std) -O2,gcc,$$(HOST_SIMD))) \
    $(eval $(call portable,clang-$(std),clang++ -x c++ -std=$(std) -O2,clang,$$(HOST_SIMD))))

$(eval $(call portable_tests,tcc,tcc))
$(eval $(call portable,tcc,tcc,tcc,C))

# ---------- Flags ----------

FAST_MATH := -O3 -ffast-math -march=native
$(foreach cc,gcc clang, \
    $(eval $(call portable_tests,$(cc)-fast-math,$(cc) $(FAST_MATH))) \
    $(eval $(call portable,$(cc)-fast-math,$(cc) $(FAST_MATH),$(cc)-fast-math,$$(HOST_SIMD),,-ffast-math)))

# The tests keep their SIMD here, so these two also mix instruction sets in one program.
$(eval $(call portable,no-simd,gcc -O2 -DLK_NO_SIMD,gcc,C))
$(eval $(call portable,native,gcc -O2 -march=native,gcc,$$(HOST_SIMD)))

# ---------- Machines ----------

$(eval $(call portable,no-avx2,gcc -O2,gcc,SSE2,qemu-x86_64 -cpu qemu64))

$(eval $(call portable_tests,aarch64,aarch64-linux-gnu-gcc -O2))
$(eval $(call portable,aarch64,aarch64-linux-gnu-gcc -O2,aarch64,NEON,qemu-aarch64,-static))

$(eval $(call portable_tests,i686,i686-linux-gnu-gcc -O2))
$(eval $(call portable,i686,i686-linux-gnu-gcc -O2,i686,C,qemu-i386,-static))

WASI := --target=wasm32-wasi --sysroot=/usr
WASI_STACK := -z stack-size=8388608
$(eval $(call portable_tests,wasm,clang $(WASI) -O2))
$(eval $(call portable,wasm,clang $(WASI) -O2,wasm,C,node --no-warnings tests/portable/wasi.mjs,$(WASI) $(WASI_STACK)))

MINGW := x86_64-w64-mingw32-gcc
WINE_SETTINGS := WINEPREFIX=$(abspath $(BUILD))/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe='
$(eval $(call portable_tests,mingw,$(MINGW) -O2 -Wno-format))
$(eval $(call portable,mingw,$(MINGW) -O2 -include windows.h,mingw,SSE2,$$(WINE_SETTINGS) wine))

# Two programs must not both find Wine's folder new.
$(RESULTS)/portable-mingw $(RESULTS)/portable-msvc: | $(BUILD)/wine.ready
$(BUILD)/wine.ready: | need-wine
	$(call step,WINE) $(WINE_SETTINGS) DISPLAY= wineboot --init >$(BUILD)/wine.log 2>&1 && touch $@

# ---------- Scripts: tests/portable/NAME_test.sh is the target NAME ----------

PORTABLE ?= $(PORTABLE_TARGETS) $(patsubst $(RESULTS)/portable-%,%,$(call scripts_in,portable))
PORTABLE_RESULTS := $(PORTABLE:%=$(RESULTS)/portable-%)

$(RESULTS)/portable-%: tests/portable/%_test.sh FORCE
	$(suite) env HOST_SIMD=$(HOST_SIMD) $(WINE_SETTINGS) bash $<

.PHONY: test-portable
test-portable: $(PORTABLE_RESULTS) ## Test the header on other compilers and machines; PORTABLE='tcc wasm' takes some
	$(total)
