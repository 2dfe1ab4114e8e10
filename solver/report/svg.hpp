// Draws in SVG 1.1, with attributes only, so that converters to PDF keep the look.
#pragma once

#include <string>

namespace cnum {

// Okabe and Ito's colours, which most colour-blind readers tell apart.
inline constexpr const char* kBlue = "#0072b2";
inline constexpr const char* kOrange = "#d55e00";
inline constexpr const char* kInk = "#222222";
inline constexpr const char* kFaint = "#cccccc";

// A character of a text, as SVG and HTML need it.
std::string markup_sign(char c);

struct Point {
  double x = 0;
  double y = 0;
};

struct Font {
  double size = 12;
  const char* colour = kInk;
  const char* anchor = "start";  // or "middle" or "end"
};

// The canvas grows to hold what is drawn.
class Svg {
 public:
  // The type is monospaced, so that its width is known.
  static double width_of(const std::string& text, double size);

  // `at` is level with the middle of the letters. Any text is safe.
  void text(Point at, const std::string& text, Font font = {});
  void box(Point corner, Point size, const char* fill, const char* stroke);
  void line(Point from, Point to, const char* colour, double width = 1);
  void dot(Point centre, double radius, const char* fill, const char* stroke);

  [[nodiscard]] std::string document(const std::string& title) const;

 private:
  void reach(Point point);

  std::string body_;
  Point extent_;
};

}  // namespace cnum
