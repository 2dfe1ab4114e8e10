// cnum as a library: load a spec, solve it, verify a certificate. This header is the whole public
// interface, and is installed as <cnum/cnum.hpp>.
//
// Bad input throws std::runtime_error, with the message that the command line would print. A failed
// internal check throws std::logic_error.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace cnum {

struct Spec;

namespace api {

inline constexpr std::uint64_t kInfinity = std::numeric_limits<std::uint64_t>::max();

using Parameters = std::map<std::string, std::int64_t>;
// A spec with its parameters fixed. Threads may share it.
using Type = std::shared_ptr<const Spec>;

Type load_catalog(const std::string& name, const Parameters& parameters = {});
Type load_file(const std::string& path, const Parameters& parameters = {});
// A spec or a JSON transition table.
Type load_text(const std::string& text, const Parameters& parameters = {});

struct Options {
  bool recoverable = false;
  bool certificate = false;
  std::string engine = "auto";
  unsigned threads = 0;  // 0 for all cores
  std::optional<double> timeout_seconds;
};

struct Answer {
  std::uint64_t lower = 1;
  std::uint64_t upper = kInfinity;  // also where no upper bound was proved
  std::string json;                 // as --json prints it, or a certificate if one was asked for

  [[nodiscard]] bool exact() const { return lower == upper; }
};

// At the time-out it returns the bounds reached.
Answer solve(const Type& type, const Options& options = {});

struct Verdict {
  std::string rejection;  // why; empty unless the certificate is rejected
  // The bounds that were verified. One that was not is left at 1, or at infinity.
  std::uint64_t lower = 1;
  std::uint64_t upper = kInfinity;
};

Verdict verify(const std::string& certificate);

}  // namespace api
}  // namespace cnum
