#include "cli/coq.hpp"

#include <unistd.h>

#include <filesystem>

#include "cli/files.hpp"
#include "cli/output.hpp"
#include "cli/supervisor.hpp"
#include "solver/report/coq/folder.hpp"

namespace cnum::cli {
namespace {

namespace fs = std::filesystem;

// Through a folder that does not exist yet, ".." could lead to one that does.
fs::path resolved(const std::string& folder) {
  std::error_code error;
  fs::path path = fs::weakly_canonical(fs::absolute(folder, error), error);
  if (error) throw InputError(folder, "cannot write a folder there: " + error.message());
  return path;
}

}  // namespace

void check_coq_folder(const std::string& folder) {
  if (folder.empty()) throw InputError("--coq takes the name of a folder");
  const fs::path path = resolved(folder);
  std::error_code error;
  fs::path nearest = path;
  while (!fs::exists(nearest, error) && nearest.has_relative_path())
    nearest = nearest.parent_path();
  if (!fs::is_directory(nearest, error) || access(nearest.c_str(), W_OK | X_OK) != 0)
    throw InputError(folder, "cannot write a folder there");
  // An earlier export may have been added to, and its theorem must not pass for this run's.
  if (fs::exists(path, error) && !fs::is_empty(path, error))
    throw InputError(folder, "the folder for --coq must be new or empty");
}

bool export_to_coq(const std::string& folder, const std::shared_ptr<const Spec>& spec,
                   const Result& result, bool upper_is_proved) {
  const coq::Folder made = supervised_or_in_part([spec, result, upper_is_proved] {
    return coq::folder_of(*spec, result, upper_is_proved, process_limits());
  });
  const fs::path root = resolved(folder);
  for (const auto& [name, text] : made.files) {
    const fs::path path = root / name;
    std::error_code error;
    fs::create_directories(path.parent_path(), error);
    if (error) throw InputError(folder, "cannot make this folder: " + error.message());
    if (fs::exists(path, error)) throw InputError(path, "the export would replace this file");
    write_file(path, text);
  }
  print_warnings(folder, made.left_out);
  if (made.files.empty()) print_warnings(folder, {"nothing was written there"});
  return made.left_out.empty();
}

}  // namespace cnum::cli
