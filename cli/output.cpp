#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <set>
#include <system_error>

namespace cnum::cli {
namespace {

namespace fs = std::filesystem;

InputError cannot_write(const std::string& path, int error) {
  return {path, "cannot write it: " + std::generic_category().message(error)};
}

// Through links, so that a link stays one.
fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : real;
}

// A device or a pipe cannot be replaced, only written to.
bool replaceable(const std::string& path) {
  std::error_code unknown;
  return !fs::exists(path, unknown) || fs::is_regular_file(path, unknown);
}

// Returns 0 or the error.
int write_all(const std::string& path, int flags, std::string_view text, bool durably) {
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
  if (file < 0) return errno;
  int error = 0;
  while (!text.empty() && error == 0) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count < 0 && errno != EINTR) error = errno;
    if (count > 0) text.remove_prefix(count);
  }
  if (error == 0 && durably && fsync(file) != 0) error = errno;
  return close(file) != 0 && error == 0 ? errno : error;
}

}  // namespace

void write_output(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void write_file(const std::string& path, const std::string& text) {
  if (!replaceable(path)) {
    if (const int error = write_all(path, 0, text, false)) throw cannot_write(path, error);
    return;
  }
  const fs::path target = resolved(path);
  const std::string draft = fmt::format("{}.{}.tmp", target.string(), getpid());
  unlink(draft.c_str());
  int error = write_all(draft, O_CREAT | O_EXCL, text, true);
  if (error == 0 && std::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  unlink(draft.c_str());
  throw cannot_write(path, error);
}

void check_output_files(const Options& options) {
  std::set<fs::path> taken;
  if (options.file) taken.insert(resolved(*options.file));
  for (const std::string& input : options.inputs) taken.insert(resolved(input));
  for (const auto* path : {&options.checkpoint, &options.certificate, &options.svg}) {
    if (!*path) continue;
    std::error_code unknown;
    if ((*path)->empty()) throw InputError("the name of an output file is empty");
    if (fs::is_directory(**path, unknown)) throw cannot_write(**path, EISDIR);
    if (!replaceable(**path)) continue;
    const fs::path target = resolved(**path);
    if (!taken.insert(target).second)
      throw InputError(**path, "this run already uses that file for something else");
    if (access(target.parent_path().c_str(), W_OK) != 0) throw cannot_write(**path, errno);
  }
}

void print_warnings(const std::string& place, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings)
    fmt::print(stderr, "{}: warning: {}\n", place, warning);
}

}  // namespace cnum::cli
