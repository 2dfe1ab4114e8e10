// The words of the stored formats.
#pragma once

#include <array>
#include <string_view>

namespace cnum {

inline constexpr const char* kResultFormat = "cnum-result/1";
inline constexpr const char* kCertificateFormat = "cnum-certificate/1";
inline constexpr const char* kWitnessFormat = "cnum-witness/1";

inline constexpr std::array kConditions{"n-discerning", "n-recording", "response-budget"};
inline constexpr std::array kRules{"commute", "writes", "writes-or-flips", "bits", "packing"};
// A branch on team A or B, or a strike on either.
inline constexpr std::string_view kMoveLetters = "ABab";

inline constexpr std::array kReadabilities{"readable", "read-modify-write", "partly-readable",
                                           "unreadable", "unknown"};
inline constexpr std::array kStops{"timeout", "interrupt", "memory"};

}  // namespace cnum
