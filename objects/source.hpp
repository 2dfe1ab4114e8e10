// The text of a spec or a table, and errors that point into it.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "objects/visible.hpp"

namespace cnum {

// A byte offset into Source::text.
using Location = std::size_t;

// The user's mistake, not the program's. what() is the whole message, ready to print.
class InputError : public std::runtime_error {
 public:
  // `place` is a file name, with its line and column where they are known.
  InputError(const std::string& place, const std::string& cause)
      : std::runtime_error(visible(place) + ": error: " + cause) {}
  explicit InputError(const std::string& cause) : InputError("cnum", cause) {}
  // From the what() of one that another process threw.
  explicit InputError(const std::runtime_error& whole) : std::runtime_error(whole) {}
};

// The parameters fail a `require`. A sweep passes over such a point.
class UnmetRequirement : public InputError {
 public:
  explicit UnmetRequirement(const InputError& error) : InputError(error) {}
};

struct Source {
  std::string name;
  std::string text;

  [[nodiscard]] std::size_t line_of(Location where) const;
  // Has file:line:column, the cause, and the line with a caret under it.
  [[nodiscard]] InputError error(Location where, const std::string& cause) const;
  [[noreturn]] void fail(Location where, const std::string& cause) const {
    throw error(where, cause);
  }
};

// Users' text made fit for an error message or a warning: visible(), and of bounded length. Nothing
// else shortens a name.
std::string printable(std::string_view text);
std::string in_quotes(std::string_view text);

// "; did you mean 'NAME'?" for the nearest of `names`, or nothing if none is near.
std::string did_you_mean(std::string_view typed, const std::vector<std::string>& names);

// `text`, if it is among the names; otherwise it throws InputError. `what` is a noun, such as
// "engine".
std::string one_of(const std::string& what, const std::string& text,
                   const std::vector<std::string>& names);

std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string lowercase(std::string_view text);

}  // namespace cnum
