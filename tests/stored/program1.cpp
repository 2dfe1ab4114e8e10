// Written against cnum1.hpp, the first release's header. It uses all of it, in the ways that a new
// member or a new overload would break.
#include <cnum/cnum.hpp>

int main(int /*argc*/, char** argv) try {
  using namespace cnum::api;
  const auto solver = &solve;
  const auto verifier = &verify;
  const Options options{false, true, "enumerate", 1, 600.0};
  const auto& [recoverable, certificate, engine, threads, seconds] = options;
  const auto [lower, upper, json] =
      solver(load_catalog("andor", Parameters{{"width", 7}}), options);
  const auto [rejection, verified_lower, verified_upper] = verifier(json);
  const Type bit = load_text("type t\nstate x: bool\nop set() { x = true }");
  const bool right = lower == 4 && upper == 4 && rejection.empty() && verified_lower == 4 &&
                     verified_upper == 4 && solve(bit).exact() &&
                     solve(load_file(argv[1])).lower == kInfinity;
  return right ? 0 : 1;
} catch (...) {
  return 2;
}
