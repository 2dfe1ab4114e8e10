// The libFuzzer target of all readers. The seeds of a run decide which one it works on.
#include <cstdint>

#include "tests/fuzz/readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  cnum::test::read_anything({data, data + size});
  return 0;
}
