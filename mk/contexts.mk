# `make contexts CLIPS="..."` measures the range coder's starting probabilities. They are part of the format.

$(BUILD)/train-contexts: $(call objects,tools/contexts) $(INTERNAL)
	$(LINK) $(call libraries,$(COMMAND_PACKAGES))

contexts: $(BUILD)/train-contexts
	$< $(CLIPS) >$(BUILD)/defaults.c
	mv $(BUILD)/defaults.c layers/entropy/defaults.c

.PHONY: contexts
