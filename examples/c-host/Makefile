# Needs a C++17 compiler and wabt's library (Debian: apt install g++ make wabt). DIST is the folder with allot.h.
HOST ?= ../../build/c-host
DIST ?= ../../dist
CXXFLAGS ?= -O1 -Wall

$(HOST): main.cpp $(wildcard *.h) $(DIST)/allot.h
	mkdir -p $(@D)
	$(CXX) -std=c++17 $(CXXFLAGS) -I$(DIST) main.cpp -lwabt -o $@
