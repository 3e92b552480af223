# From a test pattern, through a simulation of the transmitter, to a verdict on its pins.
#
#   make                         with Icarus Verilog
#   make SIMULATOR=verilator     with Verilator 5
#   make DEFINES=-DLATE_COLOURS  fails, and names the fault data-late-1

PANEL = M215HGE-L31
PATTERN = wiring
SOURCES = bench.v transmitter.v
SIMULATOR = icarus
DEFINES =
PANELSHEET = npx --no panelsheet

.PHONY: check picture icarus verilator clean

check: $(SIMULATOR)
	$(PANELSHEET) check $(PANEL) pins.vcd --expect picture.ppm

picture:
	$(PANELSHEET) pattern $(PANEL) $(PATTERN) -o picture.ppm

icarus: picture
	iverilog $(DEFINES) -o bench $(SOURCES)
	vvp bench

verilator: picture
	verilator --binary --trace --top-module bench $(DEFINES) $(SOURCES)
	obj_dir/Vbench

clean:
	rm -rf picture.ppm pins.vcd bench obj_dir
