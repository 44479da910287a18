# `make figures` remakes the figures of the docs.

$(BUILD)/merge-figure: $(call objects,tools/figures) $(BUILD)/libstrata.a
	$(LINK) $(call libraries,$(LIBRARY_PACKAGES))

figures: $(BUILD)/merge-figure $(BUILD)/strata $(BUILD)/strata-view
	tools/figures/make.sh $(BUILD)

.PHONY: figures
