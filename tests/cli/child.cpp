#include "tests/cli/child.hpp"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>

namespace cnum::test {
namespace {

constexpr unsigned kHangGuardSeconds = 300;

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

Outcome run_cnum(std::vector<std::string> arguments, const Launch& launch) {
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File in(std::tmpfile(), std::fclose);
  const File out(std::tmpfile(), std::fclose);
  std::fwrite(launch.input.data(), 1, launch.input.size(), in.get());
  std::rewind(in.get());
  const std::array<int, 2> errors = error_channel(launch.terminal);
  arguments.insert(arguments.begin(), CNUM_BINARY);
  std::vector<char*> argv(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();

  const pid_t child = fork();
  if (child == 0) {
    dup2(fileno(in.get()), STDIN_FILENO);
    dup2(launch.output_path != nullptr ? open(launch.output_path, O_WRONLY) : fileno(out.get()),
         STDOUT_FILENO);
    dup2(errors[1], STDERR_FILENO);
    alarm(kHangGuardSeconds);
    execv(argv[0], argv.data());
    std::_Exit(127);
  }
  close(errors[1]);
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

}  // namespace cnum::test
