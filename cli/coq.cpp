#include "cli/coq.hpp"

#include <unistd.h>

#include <filesystem>

#include "cli/files.hpp"
#include "cli/output.hpp"
#include "cli/supervisor.hpp"
#include "objects/load.hpp"
#include "solver/report/coq/folder.hpp"

namespace cnum::cli {
namespace {

std::string text_at(const std::filesystem::path& path) {
  std::error_code unknown;
  return std::filesystem::is_regular_file(path, unknown) ? read_source(path, kMaxStoredBytes).text
                                                         : "";
}

}  // namespace

void check_coq_folder(const std::string& folder) {
  namespace fs = std::filesystem;
  if (folder.empty()) throw InputError("--coq takes the name of a folder");
  std::error_code error;
  fs::path nearest = fs::absolute(folder, error);
  while (!fs::exists(nearest, error) && nearest.has_relative_path())
    nearest = nearest.parent_path();
  if (!fs::is_directory(nearest, error) || access(nearest.c_str(), W_OK | X_OK) != 0)
    throw InputError(folder, "cannot write a folder there");
  if (fs::exists(folder, error) && !fs::is_empty(folder, error) &&
      !text_at(fs::path(folder) / "Makefile").starts_with(coq::kExportMark))
    throw InputError(folder, "the folder for --coq must be new, empty, or an earlier export");
}

bool export_to_coq(const std::string& folder, const std::shared_ptr<const Spec>& spec,
                   const Result& result, bool upper_is_proved) {
  const auto make = [spec, result, upper_is_proved] {
    return coq::folder_of(*spec, result, upper_is_proved, process_limits());
  };
  coq::Folder made;
  try {
    made = supervised(make);
  } catch (const Stopped&) {
    // The limit has been reached, so this leaves the upper bound out at once.
    made = make();
  }
  for (const auto& [name, text] : made.files) {
    const std::filesystem::path path = std::filesystem::path(folder) / name;
    std::error_code error;
    std::filesystem::create_directories(path.parent_path(), error);
    if (error) throw InputError(folder, "cannot make this folder: " + error.message());
    // A file that is left as it is need not be checked again.
    if (text_at(path) != text) write_file(path, text);
  }
  print_warnings(folder, made.left_out);
  if (made.files.empty()) print_warnings(folder, {"nothing was written there"});
  return made.left_out.empty();
}

}  // namespace cnum::cli
