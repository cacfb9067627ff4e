// The default algorithm on a built-in objective, by the five calls of allot.h.
#pragma once

#include <allot.h>

#include <cstdio>
#include <cstring>

#include "core.h"
#include "table.h"

constexpr size_t BATCH_ROWS = 256;

/** Copies of lists in the core's memory, for the length of one call. */
class Blocks {
 public:
  explicit Blocks(Core& core) : core(core) {}

  /** An empty list is 0, which asks for the default. */
  template <typename Kind>
  allot_pointer copy(const std::vector<Kind>& list) {
    if (list.empty()) return 0;
    pointers.push_back(core.call("allocate", {double(sizeof(Kind) * list.size())}));
    std::memcpy(core.at<char>(pointers.back()), list.data(), sizeof(Kind) * list.size());
    return pointers.back();
  }

  void free() {
    for (const double pointer : pointers) core.call("free", {pointer});
    pointers.clear();
  }

 private:
  Core& core;
  Numbers pointers;
};

inline std::runtime_error errorOf(Core& core, const std::string& context = "") {
  return std::runtime_error(context + core.at<char>(core.call("allotError")));
}

inline double openRun(Core& core, allot_options options, const std::string& referencePath) {
  Blocks blocks(core);
  Numbers reference;
  if (!referencePath.empty()) {
    Table table(referencePath);
    for (Batch batch; table.read(batch, BATCH_ROWS); options.reference_rows += batch.count) {
      reference.insert(reference.end(), batch.values.begin(), batch.values.end());
    }
    if (table.width != options.width) throw std::runtime_error(referencePath + " has another width than the rows");
  }
  options.reference = blocks.copy(reference);
  const double run = core.call("allotOpen", {double(blocks.copy<allot_options>({options}))});
  if (run == 0) throw errorOf(core);
  blocks.free();
  return run;
}

inline void feed(Core& core, double run, const Batch& batch) {
  Blocks blocks(core);
  allot_rows rows = {};
  rows.count = batch.count;
  rows.values = blocks.copy(batch.values);
  rows.starts = blocks.copy(batch.starts);
  rows.keys = blocks.copy(batch.keys);
  rows.caps = blocks.copy(batch.caps);
  rows.costs = blocks.copy(batch.costs);
  if (core.call("allotFeed", {run, double(blocks.copy<allot_rows>({rows}))}) != batch.count) {
    throw errorOf(core, "in the rows from line " + std::to_string(batch.firstLine) + ": ");
  }
  blocks.free();
}

/** Prints `row,units,gain` for each pick, with rows counted from 0, and then the value and the bound. */
inline void runBuiltIn(const char* wasmPath, const char* rowsPath, allot_options options,
                       const std::string& referencePath) {
  Imports stubs;
  for (const std::string name : {"retained", "released", "createState", "dropState", "gains", "add"}) {
    stubs["host." + name] = [](const Numbers&) { return 0; };
  }
  Core core(wasmPath, withMath(stubs));
  Table table(rowsPath);
  options.width = table.width;
  const double run = openRun(core, options, referencePath);
  for (Batch batch; table.read(batch, BATCH_ROWS);) feed(core, run, batch);

  const allot_result result = *core.at<allot_result>(core.call("allotSolve", {run}));
  for (uint32_t place = 0; place < result.pick_count; place++) {
    const allot_pick pick = core.at<allot_pick>(result.picks)[place];
    std::printf("%llu,%.0f,%.17g\n", static_cast<unsigned long long>(pick.id), pick.units, pick.gain);
  }
  std::printf("value,%.17g\nbound,%.17g\n", result.value, result.bound);
  if (result.note) std::fprintf(stderr, "c-host: %s\n", core.at<char>(result.note));
  core.call("allotClose", {run});
}
