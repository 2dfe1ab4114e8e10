#include "solver/driver/grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "objects/load.hpp"

namespace cnum {
namespace {

constexpr std::size_t kMaxPoints = 100'000;

void limit_points(std::size_t points) {
  if (points > kMaxPoints)
    throw InputError(fmt::format("a sweep has at most {} points", kMaxPoints));
}

}  // namespace

Grid::Grid(const Request& request, Source source)
    : base_{std::move(source)}, settings_(request.settings) {
  for (const Setting& setting : settings_) limit_points(size_ *= setting.values.size());
  const Spec spec = some_spec();
  columns_ = {spec.name, {}, {}, 0, request.processes.has_value(), request.condition};
  for (const Parameter& parameter : spec.parameters) columns_.parameters.push_back(parameter.name);
  const std::vector<std::string>& names = columns_.parameters;
  std::ranges::sort(settings_, {}, [&](const Setting& setting) {
    return std::ranges::find(names, setting.name) - names.begin();
  });
  for (const Setting& setting : settings_) {
    if (setting.values.size() > 1) columns_.varied.push_back(setting.name);
  }
  parameters_ = spec.parameters;
  choose_operations(request, spec);
  limit_points(size_ *= operations_.size());
}

// The first point that loads. If none does, the first one's error is the user's to see.
Spec Grid::some_spec() const {
  std::exception_ptr first;
  for (std::size_t point = 0, errors = 0; point < size_ && errors < 16; ++point) {
    try {
      return load(base_.source, (*this)[point].settings);
    } catch (const InputError& error) {
      if (!first) first = std::current_exception();
      if (dynamic_cast<const UnmetRequirement*>(&error) == nullptr) ++errors;
    }
  }
  std::rethrow_exception(first);
}

void Grid::choose_operations(const Request& request, Spec spec) {
  if (request.ops) {
    spec.keep_updates(*request.ops);
    operations_ = {spec.kept};
  }
  if (request.subsets) {
    std::vector<std::string> updates = spec.kept.value_or(std::vector<std::string>{});
    // At the defaults, since an update may do nothing at the smallest width.
    if (Spec usual = load_heading(base_.source, {}); !usual.operations.empty())
      spec = std::move(usual);
    for (const Operation& operation : spec.operations) {
      if (!request.ops && !spec.evidently_read_only(operation)) updates.push_back(operation.name);
    }
    if (*request.subsets > updates.size())
      throw InputError(fmt::format("--subsets {} needs that many updates, and there are {}",
                                   *request.subsets, updates.size()));
    operations_.clear();
    std::vector<char> taken(updates.size());
    std::fill_n(taken.begin(), *request.subsets, 1);
    do {
      operations_.emplace_back(std::in_place);
      limit_points(operations_.size());
      for (std::size_t i = 0; i < updates.size(); ++i) {
        if (taken[i] != 0) operations_.back()->push_back(updates[i]);
      }
    } while (std::prev_permutation(taken.begin(), taken.end()));
  }
  for (const auto& set : operations_) {
    if (set)
      columns_.ops_width = std::max({columns_.ops_width, join(*set, "+").size(), std::size_t{1}});
  }
}

Task Grid::operator[](std::size_t point) const {
  Task task{base_.source};
  for (auto setting = settings_.rbegin(); setting != settings_.rend(); ++setting) {
    task.settings.insert(task.settings.begin(),
                         {setting->name, setting->values[point % setting->values.size()]});
    point /= setting->values.size();
  }
  task.ops = operations_[point];
  return task;
}

}  // namespace cnum
