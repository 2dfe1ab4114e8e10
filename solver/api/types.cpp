// Loading types.
#include "objects/catalog.hpp"
#include "objects/load.hpp"
#include "solver/api/watch.hpp"

namespace cnum::api {
namespace {

Type load_source(Source source, const Parameters& parameters) {
  std::vector<Parameter> settings;
  for (const auto& [name, value] : parameters) settings.push_back({name, value});
  return std::make_shared<const Spec>(load(std::move(source), settings));
}

}  // namespace

Type load_catalog(const std::string& name, const Parameters& parameters) {
  return load_source(catalog_source(name), parameters);
}

Type load_file(const std::string& path, const Parameters& parameters) {
  return load_source(read_source(path), parameters);
}

Type load_text(const std::string& text, const Parameters& parameters) {
  return load_source({"<text>", text}, parameters);
}

Type keep_updates(const Type& type, const std::vector<std::string>& names) {
  Spec spec = spec_of(type);
  spec.keep_updates(names);
  return std::make_shared<const Spec>(std::move(spec));
}

std::vector<std::string> catalog_names() {
  std::vector<std::string> names;
  for (CatalogEntry& entry : catalog()) names.push_back(std::move(entry.name));
  return names;
}

}  // namespace cnum::api
