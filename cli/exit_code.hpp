#pragma once

namespace cnum::cli {

inline constexpr int kDecided = 0;
inline constexpr int kContradicted = 1;  // or rejected
inline constexpr int kBadInput = 2;
inline constexpr int kBoundsOnly = 3;
inline constexpr int kInternalError = 70;
inline constexpr int kSignalled = 128;  // plus the signal's number

}  // namespace cnum::cli
