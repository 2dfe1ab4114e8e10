// Runs programs as a user would, and gives them a folder to work in.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace cnum::test {

struct Launch {
  std::string input;
  bool terminal = false;  // standard error is one
  int signal = 0;         // sent when something first appears on standard error
  const char* output_path = nullptr;
  std::function<void(pid_t)> meanwhile;
  std::size_t largest_file = 0;  // that it may write, if not 0
};

struct Outcome {
  int code = 0;  // negative if a signal killed it
  std::string out;
  std::string err;
};

Outcome run_program(std::vector<std::string> command, const Launch& launch = {});

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}
std::string contents(const std::string& path);

// A new folder that is removed with its files.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name = "") const { return folder_ / name; }
  // Returns the path.
  std::string write(const std::string& name, const std::string& text);
  // Runs a shell script there.
  [[nodiscard]] Outcome shell(const std::string& script) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace cnum::test
