#include "tests/support/child.hpp"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <sstream>

namespace cnum::test {
namespace {

constexpr unsigned kHangGuardSeconds = 900;

bool read_some(int from, std::string& text) {
  std::array<char, 4096> buffer{};
  const ssize_t count = read(from, buffer.data(), buffer.size());
  if (count > 0) text.append(buffer.data(), count);
  return count > 0;
}

std::array<int, 2> error_channel(bool terminal) {
  std::array<int, 2> ends{};
  if (!terminal) {
    REQUIRE(pipe(ends.data()) == 0);
    return ends;
  }
  ends[0] = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE((ends[0] >= 0 && grantpt(ends[0]) == 0 && unlockpt(ends[0]) == 0));
  ends[1] = open(ptsname(ends[0]), O_WRONLY | O_NOCTTY);
  return ends;
}

}  // namespace

Outcome run_program(std::vector<std::string> command, const Launch& launch) {
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File in(std::tmpfile(), std::fclose);
  const File out(std::tmpfile(), std::fclose);
  std::fwrite(launch.input.data(), 1, launch.input.size(), in.get());
  std::rewind(in.get());
  const std::array<int, 2> errors = error_channel(launch.terminal);
  std::vector<char*> argv(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) argv[i] = command[i].data();

  const pid_t child = fork();
  if (child == 0) {
    dup2(fileno(in.get()), STDIN_FILENO);
    dup2(launch.output_path != nullptr ? open(launch.output_path, O_WRONLY) : fileno(out.get()),
         STDOUT_FILENO);
    dup2(errors[1], STDERR_FILENO);
    alarm(kHangGuardSeconds);
    const rlimit largest{launch.largest_file, launch.largest_file};
    if (launch.largest_file > 0) setrlimit(RLIMIT_FSIZE, &largest);
    execvp(argv[0], argv.data());
    std::_Exit(127);
  }
  close(errors[1]);
  if (launch.meanwhile) launch.meanwhile(child);
  Outcome outcome;
  if (read_some(errors[0], outcome.err) && launch.signal != 0) kill(child, launch.signal);
  while (read_some(errors[0], outcome.err)) {
  }
  close(errors[0]);
  int status = 0;
  waitpid(child, &status, 0);
  outcome.code = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  lseek(fileno(out.get()), 0, SEEK_SET);
  while (read_some(fileno(out.get()), outcome.out)) {
  }
  return outcome;
}

std::string contents(const std::string& path) {
  std::stringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "cnum-test-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& text) {
  std::ofstream(path(name)) << text;
  return path(name);
}

Outcome Scratch::shell(const std::string& script) const {
  return run_program({"bash", "-c", "cd \"$1\" && exec 2>&1 && " + script, "bash", path()});
}

}  // namespace cnum::test
