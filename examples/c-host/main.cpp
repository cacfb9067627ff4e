// Runs allot.wasm in wabt's interpreter, with no JavaScript. docs/hosts.md describes the calls.
#include "built-in.h"
#include "paper.h"

constexpr char USAGE[] =
    "usage: c-host allot.wasm ROWS.csv features|reach|facility|diversity|design BUDGET [NAME=VALUE ...]\n"
    "         with the names reference (a CSV file), cap and effort\n"
    "       c-host allot.wasm ROWS.csv twoPass|onePass|onePassLowMemory BUDGET CAP\n";

const std::map<std::string, uint32_t> OBJECTIVES = {
    {"features", ALLOT_FEATURES},   {"reach", ALLOT_REACH},   {"facility", ALLOT_FACILITY},
    {"diversity", ALLOT_DIVERSITY}, {"design", ALLOT_DESIGN},
};

bool isCount(double number) { return number >= 0 && number <= 1e12 && number == std::floor(number); }

bool isAlgorithm(const std::string& name) {
  return name == "twoPass" || name == "onePass" || name == "onePassLowMemory";
}

/** Returns false if it does not understand the arguments. */
bool run(int count, char** arguments) {
  if (count < 5) return false;
  const double budget = numberIn(arguments[4]);
  if (isAlgorithm(arguments[3])) {
    if (count != 6 || !isCount(budget) || !isCount(numberIn(arguments[5]))) return false;
    runPaper(arguments[1], arguments[2], arguments[3], budget, numberIn(arguments[5]));
    return true;
  }
  if (!OBJECTIVES.count(arguments[3])) return false;
  allot_options options = {};
  options.objective = OBJECTIVES.at(arguments[3]);
  options.budget = budget;
  std::string reference;
  for (int place = 5; place < count; place++) {
    const auto setting = split(arguments[place], '=');
    if (setting.size() != 2) return false;
    if (setting[0] == "reference") reference = setting[1];
    else if (setting[0] == "cap") options.cap = numberIn(setting[1]);
    else if (setting[0] == "effort") options.effort = numberIn(setting[1]);
    else return false;
  }
  runBuiltIn(arguments[1], arguments[2], options, reference);
  return true;
}

int main(int count, char** arguments) {
  try {
    if (run(count, arguments)) return 0;
    std::fputs(USAGE, stderr);
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "c-host: %s\n", error.what());
    return 1;
  }
}
