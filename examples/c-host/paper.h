// One of the paper's algorithms on the host's own objective, by version 1 of the ABI.
#pragma once

#include <algorithm>
#include <cstdio>

#include "core.h"
#include "objective.h"
#include "rows.h"

constexpr double EPSILON = 0.1;
constexpr double GAMMA = 1;

constexpr int ABI_VERSION = 1;
constexpr int HOST_OBJECTIVE = 0;
constexpr int BEST = -1;
constexpr int PLAN_LENGTH = 16;
constexpr int HEADROOM = 3;  // its place in the plan
constexpr int PEAK = 4;      // its place in the counters

inline Numbers planOf(const std::string& algorithm, double budget) {
  const double power = std::pow(2, GAMMA);
  Numbers plan = {
      budget,
      1 + EPSILON,                                                               // ratio
      GAMMA / power,                                                             // targetShare
      algorithm == "twoPass" ? budget / GAMMA : power * budget / GAMMA / GAMMA,  // headroom
      1 + EPSILON,                                                               // divisor
      double(algorithm == "onePassLowMemory"),                                   // followsBest
      0,                                                                         // probesBlocks
      double(GAMMA == 1),                                                        // concave
      GAMMA,                                                                     // gainShare
  };
  plan.resize(PLAN_LENGTH);
  return plan;
}

inline double createRun(Core& core, const Numbers& plan) {
  const double block = core.call("allocate", {double(sizeof(double) * plan.size())});
  std::copy(plan.begin(), plan.end(), core.at<double>(block));
  const double run = core.call("create", {block, HOST_OBJECTIVE, 0, 0, 0});
  core.call("free", {block});
  return run;
}

inline double& peakOf(Core& core, double run) { return core.at<double>(core.call("counters", {run}))[PEAK]; }

inline void printBest(Core& core, double run, const CubeRoots& objective) {
  const double best = core.call("allocationOf", {run, BEST});
  for (double place = 0, end = core.call("pickCount", {best}); place < end; place++) {
    const Row& row = objective.retained.at(core.call("pickIndex", {best, place}));
    const double units = core.call("pickUnits", {best, place});
    std::printf("%s,%.0f,%.17g\n", row.id.c_str(), units, core.call("pickGain", {best, place}));
  }
  std::printf("total,%.0f,%.17g\n", core.call("used", {best}), core.call("value", {best}));
}

inline void runPaper(const char* wasmPath, const char* rowsPath, const std::string& algorithm, double budget,
                     double cap) {
  CubeRoots objective;
  Core core(wasmPath, withMath(objective.imports([&core](double pointer) { return core.at<double>(pointer); })));
  if (core.call("abiVersion") != ABI_VERSION) throw std::runtime_error("this host needs version 1 of the ABI");

  size_t mostHeld = 0;
  const auto feedAll = [&](double run) {
    forEachRow(rowsPath, [&](const Row& row) {
      objective.arriving = row;
      if (core.call("feed", {run, 0, 1, 0, 0, 0, cap}) != 0) throw std::runtime_error(row.id + " has no finite gain");
      mostHeld = std::max(mostHeld, objective.retained.size());
    });
  };

  Numbers plan = planOf(algorithm, budget);
  const double run = createRun(core, plan);
  if (algorithm == "twoPass") {
    // With no ladder, a pass only finds the peak: the largest gain of one unit alone.
    plan[HEADROOM] = 0;
    const double first = createRun(core, plan);
    feedAll(first);
    const double peak = peakOf(core, first);
    core.call("destroy", {first});
    peakOf(core, run) = peak;
    core.call("settle", {run});
  }
  feedAll(run);
  printBest(core, run, objective);
  std::fprintf(stderr, "most rows held: %zu\n", mostHeld);
  core.call("destroy", {run});
}
