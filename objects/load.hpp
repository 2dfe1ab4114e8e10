// From text to a Spec. Every function here reports bad input as an InputError.
#pragma once

#include <string>
#include <vector>

#include "objects/loading.hpp"

namespace cnum {

inline constexpr std::size_t kMaxSpecBytes = std::size_t{64} << 20;
// Certificates, checkpoints and shards must open however much a run has put in them.
inline constexpr std::size_t kMaxStoredBytes = std::size_t{4} << 30;

// The contents of a file, or of standard input for "-".
Source read_source(const std::string& path, std::size_t max_bytes = kMaxSpecBytes);

// Of decoded text: whether load() reads it as a table.
bool is_table(std::string_view text);

// A spec, or a JSON transition table if the text starts with a brace. `settings` replace the
// defaults of the parameters that they name. Throws Stopped at a limit.
Spec load(Source source, const std::vector<Parameter>& settings = {}, const Loading& loading = {});

}  // namespace cnum
