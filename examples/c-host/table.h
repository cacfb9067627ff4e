// Reads a plain CSV file in batches, as the lists of an allot_rows. After the header, each line has an id and then
// numbers. The columns "cap" and "cost" are the row's own. A column "entries" makes the rows sparse: it holds keys, or
// key:value pairs, with spaces between them.
#pragma once

#include <cstdint>

#include "rows.h"

struct Batch {
  long firstLine = 0;
  uint32_t count = 0;
  std::vector<double> values, caps, costs;
  std::vector<uint32_t> starts, keys;
};

inline std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text + separator);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

class Table {
 public:
  /** 0 for sparse rows. */
  uint32_t width = 0;

  explicit Table(const std::string& path) : path(path), file(path) {
    if (!readCells(names)) throw std::runtime_error(path + " cannot be read");
    for (size_t column = 1; column < names.size(); column++) {
      width += names[column] != "cap" && names[column] != "cost" && names[column] != "entries";
    }
  }

  /** Returns whether there were any rows. */
  bool read(Batch& batch, size_t most) {
    batch = Batch();
    batch.firstLine = line + 1;
    for (std::vector<std::string> cells; batch.count < most && readCells(cells); batch.count++) {
      if (cells.size() != names.size()) throw fault("it has another number of cells than the header");
      for (size_t column = 1; column < cells.size(); column++) readCell(batch, names[column], cells[column]);
    }
    return batch.count > 0;
  }

 private:
  const std::string path;
  std::ifstream file;
  std::vector<std::string> names;
  long line = 0;

  std::runtime_error fault(const std::string& problem) const {
    return std::runtime_error(path + ", line " + std::to_string(line) + ": " + problem);
  }

  bool readCells(std::vector<std::string>& cells) {
    std::string text;
    if (!std::getline(file, text)) return false;
    line++;
    cells = split(text.substr(0, text.find('\r')), ',');
    return true;
  }

  /** The core checks the numbers, and text that is none reaches it as NaN. */
  void readCell(Batch& batch, const std::string& name, const std::string& cell) const {
    if (name != "entries") {
      (name == "cap" ? batch.caps : name == "cost" ? batch.costs : batch.values).push_back(numberIn(cell));
      return;
    }
    if (batch.starts.empty()) batch.starts.push_back(0);
    for (const auto& entry : split(cell, ' ')) {
      if (entry.empty()) continue;
      const size_t colon = entry.find(':');
      const double key = numberIn(entry.substr(0, colon));
      if (!(key >= 0 && key <= UINT32_MAX && key == std::floor(key))) throw fault("a key is not a whole number");
      batch.keys.push_back(key);
      batch.values.push_back(colon == std::string::npos ? 1 : numberIn(entry.substr(colon + 1)));
    }
    batch.starts.push_back(batch.keys.size());
  }
};
