# `make grid-filters` derives the taps of dsp/grid_taps.c. They are part of format 2, so this is for experiments.

$(BUILD)/design-filters: $(call objects,tools/filters)
	$(LINK) -lm

grid-filters: $(BUILD)/design-filters
	$< >$(BUILD)/grid_taps.c
	mv $(BUILD)/grid_taps.c dsp/grid_taps.c

.PHONY: grid-filters
