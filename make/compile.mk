# How a source becomes an object. A flavour is one compiler command, COMPILE_NAME, with a folder of objects of its own.

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion
C_WARNINGS := $(WARNINGS) -Wstrict-prototypes -Wmissing-prototypes

# A newer compiler's new warning must not stop a user's build, so only `make lint` and CI make warnings errors.
STRICT := $(if $(WERROR),-Werror)

HOST_HAS_AVX2 := $(shell $(CC) -march=native -dM -E -x c /dev/null 2>/dev/null | grep __AVX2__)

# `make V=1` shows whole commands.
ifeq ($(V),1)
step = mkdir -p $(@D) &&
else
step = @mkdir -p $(@D) && printf '  %-6s%s\n' '$1' '$(patsubst $(BUILD)/objects/%,%,$@)' &&
endif

# $(call once,VARIABLE,COMMAND): the command's output, asked for when a recipe first needs it and then remembered.
once = $(eval $1 := $$(shell $2))$($1)

# $(call objects,FLAVOUR,SOURCES)
objects = $(patsubst %,$(BUILD)/objects/$1/%.o,$(basename $2))

# Links a rule's objects and archives: $(call link,COMPILER AND FLAGS,LIBRARIES)
link = $(call step,LINK) $1 $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $2 -lm -o $@
archive = $(call step,AR) rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

dependency_flags = $(if $(filter %tcc,$1),-MD,-MMD -MP)

# The file `command` changes only when the flavour's command does, as after installing Assimp, and then all is rebuilt.
define flavour
$(BUILD)/objects/$1/%.o: %.c $(BUILD)/objects/$1/command
	$$(call step,CC) $$(COMPILE_$1) $$(OBJECT_FLAGS) $$(call dependency_flags,$$(COMPILE_$1)) -c $$< -o $$@
$(BUILD)/objects/$1/%.o: %.cpp $(BUILD)/objects/$1/command
	$$(call step,CXX) $$(COMPILE_CXX_$1) -MMD -MP -c $$< -o $$@
$(BUILD)/objects/$1/command: FORCE | $$(JOINED)
	@mkdir -p $$(@D); new='$$(subst ','\'',$$(COMPILE_$1))'; [ "$$$$new" = "$$$$(cat $$@ 2>&1)" ] || echo "$$$$new" > $$@
endef

# Stops with the command to type when a group of packages in make/deps.sh is missing.
need-%: FORCE
	@make/deps.sh check $*

.PHONY: FORCE
FORCE:

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
