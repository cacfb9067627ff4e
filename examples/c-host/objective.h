// The host's own objective: f(s) = Σ_d ∛(Σ_e s(e)·x_ed). It has diminishing returns, so γ = 1.
#pragma once

#include "core.h"
#include "rows.h"

class CubeRoots {
 public:
  /** The item being fed, and those that the core has retained. No other is held. */
  Row arriving;
  std::map<double, Row> retained;

  /** The import module "host". */
  Imports imports(std::function<double*(double pointer)> doublesAt) {
    return {
        {"host.retained", [this](const Numbers& given) { return retain(given[0]); }},
        {"host.released", [this](const Numbers& given) { return retained.erase(given[0]); }},
        {"host.createState", [this](const Numbers&) { return createState(); }},
        {"host.dropState", [this](const Numbers& given) { return dropState(given[0]); }},
        {"host.gains", [this, doublesAt](const Numbers& given) { return gains(doublesAt(given[0]), given[1]); }},
        {"host.add", [this](const Numbers& given) { return add(given[0], given[1], given[3]); }},
    };
  }

 private:
  /** A state is the total of each column. */
  std::vector<Numbers> states;
  std::vector<int> freeStates;

  const Numbers& numbersOf(double index) const {
    const auto kept = retained.find(index);
    return (kept == retained.end() ? arriving : kept->second).numbers;
  }

  bool retain(double index) {
    retained[index] = arriving;
    return true;
  }

  int createState() {
    if (freeStates.empty()) {
      states.emplace_back();
      return states.size() - 1;
    }
    const int state = freeStates.back();
    freeStates.pop_back();
    return state;
  }

  bool dropState(int state) {
    states[state].clear();
    freeStates.push_back(state);
    return true;
  }

  /** A question is the item's index, the units held, the units to add, and then the states. */
  bool gains(double* question, int count) const {
    double* slots = question + 3;
    for (int place = 0; place < count; place++) slots[place] = gain(slots[place], question[0], question[2]);
    return true;
  }

  double gain(int state, double index, double count) const {
    const Numbers& totals = states[state];
    const Numbers& numbers = numbersOf(index);
    double sum = 0;
    for (size_t column = 0; column < numbers.size(); column++) {
      const double total = column < totals.size() ? totals[column] : 0;
      sum += std::cbrt(total + count * numbers[column]) - std::cbrt(total);
    }
    // Rounding can leave a sum just below 0, which the core would take for a failure.
    return sum < 0 ? 0 : sum;
  }

  bool add(int state, double index, double count) {
    Numbers& totals = states[state];
    const Numbers& numbers = numbersOf(index);
    if (totals.size() < numbers.size()) totals.resize(numbers.size());
    for (size_t column = 0; column < numbers.size(); column++) totals[column] += count * numbers[column];
    return true;
  }
};
