// Solves a type at several widths, and checks each certificate.
#include <cnum/cnum.hpp>

#include <iostream>

int main() try {
  cnum::api::Options options;
  options.certificate = true;
  options.timeout_seconds = 60;
  for (int width = 1; width <= 7; ++width) {
    const cnum::api::Type type = cnum::api::load_catalog("andor", {{"width", width}});
    const cnum::api::Answer answer = cnum::api::solve(type, options);
    const cnum::api::Verdict verdict = cnum::api::verify(answer.json);
    const bool verified = verdict.rejection.empty() && verdict.lower == verdict.upper;
    std::cout << "width " << width << ": " << answer.lower
              << (verified ? ", verified\n" : " or more\n");
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
