# From the modules under src/ to lightkit.h and the API reference. Both are committed, and a test fails if they are stale.

join_modules = awk -f make/join.awk $1 src/modules.txt src/lightkit.h.in

# The viewer and the unit tests are built on this copy, which follows every edit and names the source files in messages.
JOINED := $(BUILD)/library/lightkit.h
LIBRARY_INCLUDES := -I$(BUILD)/library

$(JOINED): $(wildcard src/* src/*/*) make/join.awk
	$(call step,JOIN) $(call join_modules,-v with_lines=1) > $@

# Only on request, so that no build changes the checkout.
ifneq ($(filter lightkit.h,$(MAKECMDGOALS)),)
lightkit.h: $(JOINED) FORCE ## Join src/ into lightkit.h, and write docs/reference.md
	@$(CC) -std=c99 $(C_WARNINGS) $(STRICT) -DLIGHTKIT_IMPLEMENTATION -include $< -fsyntax-only -x c - </dev/null
	@$(call join_modules) > $(BUILD)/library/committed.h && cp $(BUILD)/library/committed.h $@
	@awk -f make/reference.awk $@ shaders/lightkit.glsl docs/reference.md.in > docs/reference.md
endif
