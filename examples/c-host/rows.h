// Reads a plain CSV file: a header, then an id and numbers from 0 up on each line.
#pragma once

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

struct Row {
  std::string id;
  std::vector<double> numbers;
};

/** NaN unless the whole text is a finite number. */
inline double numberIn(const std::string& text) {
  char* end;
  const double number = std::strtod(text.c_str(), &end);
  return end > text.c_str() && *end == '\0' && std::isfinite(number) ? number : NAN;
}

template <typename Visit>
void forEachRow(const std::string& path, Visit visit) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error(path + " cannot be read");
  std::string line;
  std::getline(file, line);
  for (long lineNumber = 2; std::getline(file, line); lineNumber++) {
    std::istringstream cells(line.substr(0, line.find('\r')));
    Row row;
    if (!std::getline(cells, row.id, ',')) continue;
    for (std::string cell; std::getline(cells, cell, ',');) {
      row.numbers.push_back(numberIn(cell));
      if (row.numbers.back() >= 0) continue;
      throw std::runtime_error(path + ", line " + std::to_string(lineNumber) + ": a cell is not a number from 0 up");
    }
    visit(row);
  }
}
