# `make figures` remakes the figures of docs/method.md.

$(BUILD)/merge-figure: $(call objects,tools/figures) $(BUILD)/libstrata.a
	$(LINK) $(call libraries,$(LIBRARY_PACKAGES))

figures: $(BUILD)/merge-figure $(BUILD)/strata
	tools/figures/make.sh $(BUILD)

.PHONY: figures
