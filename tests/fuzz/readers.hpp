// Feeds text to each reader, as the fuzzer and a seeded test both do. Anything but a refusal or a
// limit comes out as an exception.
#pragma once

#include <string>

namespace cnum::test {

// The text's own keys say which reader it is for. Checksums are made to fit, or nearly every change
// would stop there. Returns whether it was read to the end.
bool read_anything(const std::string& text);

}  // namespace cnum::test
