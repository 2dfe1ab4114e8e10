#include "solver/report/sweep/heat_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "solver/report/powers.hpp"
#include "solver/report/svg.hpp"

namespace cnum {
namespace {

constexpr double kCellType = 10;
constexpr double kCellHeight = 20;
constexpr double kPanelGap = 24;
constexpr double kFirstPanel = 72;
// The most that the panels' height may be of their width.
constexpr double kPageShape = 1.3;
// If a name is longer, the columns are numbered.
constexpr double kWidestHeading = 48;

struct Shade {
  Count least;
  const char* label;
  const char* exact;
  const char* open;  // by the lower bound
};
constexpr std::array<Shade, 5> kShades{{{1, "1", "#f1f6fb", "#fff6ec"},
                                        {2, "2", "#d9e8f5", "#fee9d0"},
                                        {3, "3+", "#b7d5ea", "#fdd3a5"},
                                        {16, "16+", "#8bbddd", "#fdb472"},
                                        {1000, "1000+", "#5ba3d0", "#f9923f"}}};
constexpr const char* kInfiniteShade = "#10305c";

// A pair with no bounds has the lower bound 0.
struct PairCell {
  Count lower = 0;
  Count upper = kInfinite;

  [[nodiscard]] std::string text() const {
    if (lower == 0) return "n/a";
    if (lower == upper) return short_count(lower, Rounding::Marked);
    const std::string least = short_count(lower, Rounding::Down);
    return upper == kInfinite ? "≥" + least : least + "–" + short_count(upper, Rounding::Up);
  }

  void draw(Svg& svg, Point corner, double width, const std::string& label) const {
    const char* fill = lower == kInfinite ? kInfiniteShade : "white";
    for (const Shade& shade : kShades) {
      if (lower >= shade.least && lower != kInfinite)
        fill = lower == upper ? shade.exact : shade.open;
    }
    svg.box({corner.x + 1, corner.y + 1}, {width - 2, kCellHeight - 2}, fill,
            lower == 0       ? kFaint
            : lower == upper ? "none"
                             : kOrange);
    svg.text({corner.x + width / 2, corner.y + kCellHeight / 2}, label,
             lower == kInfinite ? Font{kCellType + 4, "white", "middle"}
                                : Font{kCellType, kInk, "middle"});
  }
};

struct Panel {
  std::string label;
  std::map<std::pair<std::size_t, std::size_t>, PairCell> cells;  // by the later, then the earlier
};

std::string setting_text(const Json& row, const std::string& name) {
  return name + " " + integer_from(field(field(row, "params"), name), "a parameter").decimal();
}

class HeatMap {
 public:
  HeatMap(const std::vector<Json>& rows, const std::vector<std::string>& varied) {
    std::map<std::string, std::size_t> by_label;
    for (const Json& row : rows) {
      std::vector<std::string> settings;
      settings.reserve(varied.size());
      for (const std::string& name : varied) settings.push_back(setting_text(row, name));
      const auto [entry, added] = by_label.try_emplace(join(settings, ", "), panels_.size());
      if (added) panels_.push_back({entry->first});
      const std::size_t one = place_of(row["ops"][0]);
      const std::size_t other = place_of(row["ops"][1]);
      PairCell& cell = panels_[entry->second].cells[{std::max(one, other), std::min(one, other)}];
      if (!field(row, "lower").is_null())
        cell = {count_from(row["lower"], "'lower'"), count_from(field(row, "upper"), "'upper'")};
      cell_ = std::max(cell_, Svg::width_of(cell.text(), kCellType) + 8);
    }
    name_sides();
  }

  void draw(Svg& svg) const {
    draw_legend(svg);
    const auto side = static_cast<double>(names_.size() - 1);
    Point size{left_ + cell_ * side, kCellHeight * (side + 2) + kPanelGap};
    for (const Panel& panel : panels_) size.x = std::max(size.x, Svg::width_of(panel.label, 12));
    size.x += kPanelGap;
    const std::size_t across = panels_across(size);
    for (std::size_t i = 0; i < panels_.size(); ++i) {
      const std::size_t down = i / across;
      draw_panel(svg, panels_[i],
                 {size.x * static_cast<double>(i % across),
                  kFirstPanel + size.y * static_cast<double>(down)});
    }
  }

 private:
  std::size_t place_of(const Json& operation) {
    const std::string name = visible(operation.get<std::string>());
    const auto place = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
    if (place == names_.size()) names_.push_back(name);
    return place;
  }

  void name_sides() {
    const bool numbered = std::ranges::any_of(names_, [](const std::string& name) {
      return Svg::width_of(name, kCellType) > kWidestHeading;
    });
    for (std::string& name : names_) {
      headings_.push_back(numbered ? std::to_string(headings_.size() + 1) : name);
      if (numbered) name += " " + headings_.back();
      cell_ = std::max(cell_, Svg::width_of(headings_.back(), kCellType) + 4);
      left_ = std::max(left_, Svg::width_of(name, kCellType) + 6);
    }
  }

  // As many as fit beside the legend, and more if the page would be too long.
  [[nodiscard]] std::size_t panels_across(Point size) const {
    constexpr double kLeastPage = 720;
    for (std::size_t across = 1;; ++across) {
      const std::size_t down = (panels_.size() + across - 1) / across;
      const double width = size.x * static_cast<double>(across);
      if (down == 1 ||
          (width + size.x > kLeastPage &&
           size.y * static_cast<double>(down) <= kPageShape * std::max(width, kLeastPage)))
        return across;
    }
  }

  // The first operation has a row with no cell, which gives its name where columns have numbers.
  void draw_panel(Svg& svg, const Panel& panel, Point corner) const {
    const auto at = [&](std::size_t row, std::size_t column) {
      return Point{corner.x + left_ + cell_ * static_cast<double>(column),
                   corner.y + kCellHeight * static_cast<double>(row)};
    };
    const bool numbered = headings_[0] != names_[0];
    if (!panel.label.empty()) svg.text({corner.x, corner.y + (numbered ? -6 : 6)}, panel.label);
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (i > 0 || numbered)
        svg.text({at(i, 0).x - 4, at(i, 0).y + kCellHeight / 2}, names_[i],
                 {kCellType, kInk, "end"});
      const Point foot = at(names_.size(), i);
      if (i + 1 < names_.size())
        svg.text({foot.x + cell_ / 2, foot.y + kCellHeight / 2}, headings_[i],
                 {kCellType, kInk, "middle"});
    }
    for (const auto& [pair, cell] : panel.cells)
      cell.draw(svg, at(pair.first, pair.second), cell_, cell.text());
  }

  static void draw_legend(Svg& svg) {
    constexpr double kSwatch = 40;
    Point at{0, 28};
    const auto words = [&](const std::string& text) {
      svg.text({at.x, at.y + kCellHeight / 2}, text, {11});
      at.x += Svg::width_of(text, 11) + 6;
    };
    const auto swatch = [&](const PairCell& cell, const std::string& label) {
      cell.draw(svg, at, kSwatch, label);
      at.x += kSwatch;
    };
    words("exact");
    for (const Shade& shade : kShades) swatch({shade.least, shade.least}, shade.label);
    swatch({kInfinite, kInfinite}, "∞");
    at.x += kPanelGap;
    words("bounds only");
    for (const Shade& shade : kShades)
      swatch({shade.least, kInfinite}, "≥" + std::to_string(shade.least));
  }

  std::vector<std::string> names_;
  std::vector<std::string> headings_;
  std::vector<Panel> panels_;
  double cell_ = 28;  // its width
  double left_ = 0;
};

}  // namespace

bool are_of_pairs(const std::vector<Json>& rows) {
  const auto operations = [](const Json& row) { return row.value("ops", Json::array()); };
  return std::ranges::all_of(rows, [&](const Json& row) { return operations(row).size() == 2; }) &&
         std::ranges::any_of(
             rows, [&](const Json& row) { return operations(row) != operations(rows.front()); });
}

std::string heat_map(const std::string& title, const std::vector<Json>& rows,
                     const std::vector<std::string>& varied) {
  // Those that are the same in every row that has bounds.
  std::vector<std::string> fixed;
  const auto solved = [](const Json& row) { return !field(row, "lower").is_null(); };
  const auto first = std::ranges::find_if(rows, solved);
  const Json parameters = first == rows.end() ? Json::object() : field(*first, "params");
  for (const auto& item : parameters.items()) {
    if (std::ranges::count(varied, item.key()) == 0 &&
        std::ranges::all_of(rows, [&](const Json& row) {
          return !solved(row) || field(row, "params").value(item.key(), Json()) == item.value();
        }))
      fixed.push_back(setting_text(*first, item.key()));
  }
  const std::string heading =
      title + " of each pair" + (fixed.empty() ? "" : " (" + join(fixed, ", ") + ")");
  Svg svg;
  svg.text({0, 8}, heading, {14});
  HeatMap(rows, varied).draw(svg);
  return svg.document(heading);
}

}  // namespace cnum
