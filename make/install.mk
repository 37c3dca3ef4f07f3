# Installing and packaging, and the tests of that and of the manual.

export PREFIX ?= /usr/local
DIST_DIR ?= .

.PHONY: install install-header uninstall dist
install: $(BUILD)/lkview ## Install lkview and all of install-header under PREFIX=/usr/local; honours DESTDIR
	@make/install.sh header && make/install.sh viewer $<

install-header: ## Install the header, lightkit.glsl, and the pkg-config and CMake files; builds nothing
	@make/install.sh header

uninstall: ## Remove what install put under PREFIX
	@make/install.sh uninstall

dist: ## Write lightkit-VERSION.tar.gz
	@make/install.sh dist '$(DIST_DIR)'

INSTALL_RESULTS := $(call scripts_in,install)
DOCS_RESULTS := $(call scripts_in,docs) $(RESULTS)/samples

$(RESULTS)/install-%: tests/install/%_test.sh FORCE | need-viewer need-test need-test-install
	$(suite) bash $<

$(RESULTS)/docs-%: tests/docs/%_test.sh FORCE | need-test-docs
	$(suite) bash $<

$(RESULTS)/samples: tests/docs/run_samples.sh $(SAMPLES) FORCE
	$(suite) bash $< $(abspath $(SAMPLES))

.PHONY: test-install test-docs
test-install: $(INSTALL_RESULTS) ## Test set-up, installing, pkg-config and CMake, from outside the checkout
	$(total)
test-docs: $(DOCS_RESULTS) ## Compile and run the manual's examples and the samples, and follow its links
	$(total)
