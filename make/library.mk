# From the modules under src/ to lightkit.h, which is committed.

ifneq ($(filter lightkit.h,$(MAKECMDGOALS)),)
lightkit.h: FORCE
	awk -f make/join.awk src/modules.txt src/lightkit.h.in > $@
endif
