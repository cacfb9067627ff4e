# Needs a C++17 compiler and wabt's library (Debian: apt install g++ make wabt).
HOST ?= ../../build/c-host
CXXFLAGS ?= -O1 -Wall

$(HOST): main.cpp core.h objective.h rows.h
	mkdir -p $(@D)
	$(CXX) -std=c++17 $(CXXFLAGS) main.cpp -lwabt -o $@
