# The Python package, whole in BUILD/python/strata. setup.py makes a wheel of it.

PYTHON_PACKAGE = $(BUILD)/python/strata
PYTHON_LIBRARIES = $(PYTHON_PACKAGE)/libstrata-python.so $(if $(LIBAV_PACKAGES),$(PYTHON_PACKAGE)/strata-libav.so)

# Not $(INTERNAL), so that pip needs none of the study runner's libraries.
PYTHON_BORROWED = cli/scale_options cli/stream_cut $(addprefix experiments/,data/arena data/csv data/table \
    data/text_file live/control_file study/clip_keys study/settings)
$(BUILD)/python.a: $(LIBRARY_OBJECTS) $(PYTHON_BORROWED:%=$(BUILD)/obj/%.o) \
    $(filter-out $(LIBAV_OBJECTS),$(call objects,transcoder os sequences experiments/metrics))
	$(ARCHIVE) $^

$(PYTHON_PACKAGE)/libstrata-python.so: $(call objects,python/native) $(LIBRARY_OBJECTS) $(BUILD)/python.a
	$(LINK) -shared $(SELF_CONTAINED) $(call libraries,$(COMMAND_PACKAGES))

$(PYTHON_PACKAGE)/strata-libav.so: $(LIBAV_OBJECTS) $(BUILD)/python.a
	$(LINK) -shared $(call libraries,$(LIBAV_PACKAGES))

$(PYTHON_PACKAGE)/%: python/strata/%
	@mkdir -p $(@D) && cp $< $@

python: $(PYTHON_LIBRARIES) $(patsubst python/strata/%,$(PYTHON_PACKAGE)/%,\
    $(wildcard python/strata/*.py) python/strata/py.typed)

test-programs: $(if $(filter %/python.sh,$(CLI_TESTS)),python)

.PHONY: python
