XFOLD ?= $(shell pkg-config --variable=xfold xfold-rt)
CFLAGS ?= -O2
CPPFLAGS += $(shell pkg-config --cflags xfold-rt)
LDLIBS += $(shell pkg-config --libs xfold-rt)

export_point: export_point.o assets.o
export_point.o: assets.c

assets.c: assets.xf
	$(XFOLD) compile $< -o $@ --depfile assets.d

-include assets.d
