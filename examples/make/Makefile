XFOLD ?= $(shell pkg-config --variable=xfold xfold-rt)
CFLAGS ?= -O2
CPPFLAGS += $(shell pkg-config --cflags xfold-rt)
LDLIBS += $(shell pkg-config --libs xfold-rt)

export_point: export_point.o assets.o
export_point.o: assets.c assets.h

# A pattern tells Make that one command makes both files.
%.c %.h: %.xf
	$(XFOLD) compile $< -o $*.c --depfile $*.d

%.glsl: %.xf
	$(XFOLD) compile $< --target glsl -o $@ --depfile $@.d

-include assets.d assets.glsl.d
