#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

// An interrupt unwinds Z3 at an arbitrary point, where it may not free all that it holds.
extern "C" const char* __lsan_default_suppressions() { return "leak:libz3\n"; }
