// One call from Python into the library: its limits, the interpreter's lock, and Ctrl-C.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <utility>

#include "solver/api/cnum.hpp"

namespace cnum::python {

class Call {
 public:
  Call(unsigned threads, std::optional<double> timeout, std::optional<std::size_t> memory)
      : resources_{threads, timeout, memory} {
    resources_.grace_seconds = kGraceSeconds;
    resources_.on_wait = [this] {
      if (Clock::now() < due_) return;
      due_ = Clock::now() + kBetweenLooks;
      in_python(run_signal_handlers);
    };
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() = default;

  [[nodiscard]] const api::Resources& resources() const { return resources_; }
  // What a signal handler or a callback raised, or None. That cancelled the call, which returned
  // what it had reached; the exception is left for Python to raise once it has kept that.
  [[nodiscard]] pybind11::object raised() const { return raised_; }

  // Runs `work` without the lock. The lock is never taken in a destructor: a daemon thread that
  // asks for it while the interpreter exits is unwound, and that would end the process.
  template <typename Work>
  auto unlocked(Work work) {
    std::optional<decltype(work())> value;
    std::exception_ptr failure;
    thread_ = PyEval_SaveThread();
    try {
      value.emplace(work());
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    PyEval_RestoreThread(thread_);
    if (failure) std::rethrow_exception(failure);
    noting_exceptions(run_signal_handlers);
    return std::move(*value);
  }

  // From within unlocked(), on its thread.
  template <typename Action>
  void in_python(Action action) {
    if (resources_.cancellation.cancelled()) return;
    PyEval_RestoreThread(thread_);
    noting_exceptions(action);
    thread_ = PyEval_SaveThread();
  }

 private:
  using Clock = std::chrono::steady_clock;
  // Together they keep a call to well within a second of Ctrl-C.
  static constexpr std::chrono::milliseconds kBetweenLooks{50};
  static constexpr double kGraceSeconds = 0.3;

  static void run_signal_handlers() {
    if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
  }

  template <typename Action>
  void noting_exceptions(Action action) {
    try {
      action();
      return;
    } catch (const pybind11::error_already_set& error) {
      if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
      raised_ = error.value();
    } catch (const std::exception& error) {
      raised_ = pybind11::handle(PyExc_RuntimeError)(error.what());
    }
    resources_.cancellation.cancel();
  }

  api::Resources resources_;
  Clock::time_point due_ = Clock::now() + kBetweenLooks;
  PyThreadState* thread_ = nullptr;
  pybind11::object raised_ = pybind11::none();
};

}  // namespace cnum::python
