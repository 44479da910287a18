# `make view` opens the demo in the viewer. With CLIP=file it opens that file.

view: export VIEW_CLIP = $(value CLIP)
view: all
	@tools/view.sh $(BUILD)

.PHONY: view
