# Compiles allot.wasm to C, and that to machine code. WABT is a folder with wabt 1.0.40 and SIMDe, as made by
#   micromamba create --prefix FOLDER --channel conda-forge wabt=1.0.40 simde
WABT ?= ../../build/wabt
OUT ?= ../../build/native-host
DIST = ../../dist
RUNTIME = $(WABT)/share/wabt/wasm2c

CFLAGS ?= -O2 $(if $(filter x86_64,$(shell uname -m)),-msse4.2)
# These keep WebAssembly's arithmetic and its calls as they are.
EXACT = -ffp-contract=off -frounding-math -fno-optimize-sibling-calls
COMPILE = $(CC) $(CFLAGS) $(EXACT) -I$(DIST) -I$(OUT) -I$(WABT)/include -I$(RUNTIME)

$(OUT)/native-host: main.c $(OUT)/core.o $(DIST)/allot.h
	$(COMPILE) main.c $(OUT)/core.o $(RUNTIME)/*.c -lm -o $@

$(OUT)/core.o: $(DIST)/allot.wasm
	mkdir -p $(OUT)
	$(WABT)/bin/wasm2c $< --module-name core -o $(OUT)/core.c
	$(COMPILE) -c $(OUT)/core.c -o $@
