// allot.wasm in wabt's interpreter. Only this file knows the runtime.
#pragma once

#include <wabt/binary-reader.h>
#include <wabt/cast.h>
#include <wabt/interp/binary-reader-interp.h>
#include <wabt/interp/interp.h>

#include <cmath>
#include <fstream>
#include <iterator>
#include <map>
#include <stdexcept>

/** Every i32 and f64 of the ABI fits in a double, so one signature serves for all functions. */
using Numbers = std::vector<double>;
/** By "module.name". None may throw, which would leave the core half-way. */
using Imports = std::map<std::string, std::function<double(const Numbers&)>>;

inline Imports withMath(Imports imports) {
  imports["math.exp"] = [](const Numbers& given) { return std::exp(given[0]); };
  imports["math.log"] = [](const Numbers& given) { return std::log(given[0]); };
  imports["math.log1p"] = [](const Numbers& given) { return std::log1p(given[0]); };
  imports["math.pow"] = [](const Numbers& given) { return std::pow(given[0], given[1]); };
  return imports;
}

namespace interp = wabt::interp;

class Core {
 public:
  Core(const std::string& path, const Imports& imports) {
    const auto module = load(path);
    std::vector<interp::HostFunc::Ptr> functions;
    interp::RefVec references;
    for (const auto& wanted : module->import_types()) {
      functions.push_back(link(wanted, imports));
      references.push_back(functions.back().ref());
    }
    interp::Trap::Ptr trap;
    instance = interp::Instance::Instantiate(store, module.ref(), references, &trap);
    if (!instance) throw std::runtime_error(path + " cannot start: " + trap->message());
    for (size_t place = 0; place < module->export_types().size(); place++) {
      exports[module->export_types()[place].name] = instance->exports()[place];
    }
  }

  /** Returns 0 for an export that has no result. */
  double call(const std::string& name, const Numbers& arguments = {}) {
    const auto function = exported<interp::Func>(name);
    interp::Values results;
    interp::Trap::Ptr trap;
    if (wabt::Failed(function->Call(thread, toValues(function->type().params, arguments), results, &trap))) {
      throw std::runtime_error(name + " trapped: " + trap->message());
    }
    return results.empty() ? 0 : toNumbers(function->type().results, results)[0];
  }

  /** The memory moves when it grows, so it is looked up each time. */
  template <typename Kind>
  Kind* at(double pointer) {
    return reinterpret_cast<Kind*>(exported<interp::Memory>("memory")->UnsafeData() + uint32_t(pointer));
  }

 private:
  interp::Store store;
  interp::Thread thread{store};
  interp::Instance::Ptr instance;
  std::map<std::string, interp::Ref> exports;

  interp::Module::Ptr load(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error(path + " cannot be read");
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    wabt::Errors errors;
    interp::ModuleDesc description;
    if (wabt::Failed(interp::ReadBinaryInterp(path, bytes.data(), bytes.size(), {}, &errors, &description))) {
      throw std::runtime_error(path + " is not a WebAssembly module that wabt can read");
    }
    return interp::Module::New(store, description);
  }

  interp::HostFunc::Ptr link(const interp::ImportType& wanted, const Imports& imports) {
    const std::string name = wanted.module + "." + wanted.name;
    if (!imports.count(name)) throw std::runtime_error("the module has an unknown import, " + name);
    const auto type = *wabt::cast<interp::FuncType>(wanted.type.get());
    const auto answer = imports.at(name);
    return interp::HostFunc::New(store, type, [=](auto&, const auto& arguments, auto& results, auto*) {
      results = toValues(type.results, {answer(toNumbers(type.params, arguments))});
      return wabt::Result::Ok;
    });
  }

  template <typename Kind>
  typename Kind::Ptr exported(const std::string& name) {
    if (!exports.count(name)) throw std::runtime_error("the module does not export " + name);
    return store.UnsafeGet<Kind>(exports.at(name));
  }

  static interp::Values toValues(const interp::ValueTypes& types, const Numbers& numbers) {
    interp::Values values;
    for (const auto type : types) {
      const double number = numbers.at(values.size());
      const bool isFloat = type == wabt::Type::F64;
      values.push_back(isFloat ? interp::Value::Make(number) : interp::Value::Make(uint32_t(int64_t(number))));
    }
    return values;
  }

  static Numbers toNumbers(const interp::ValueTypes& types, const interp::Values& values) {
    Numbers numbers;
    for (const auto type : types) {
      const auto& value = values[numbers.size()];
      numbers.push_back(type == wabt::Type::F64 ? value.Get<double>() : value.Get<uint32_t>());
    }
    return numbers;
  }
};
