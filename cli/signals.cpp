#include "cli/signals.hpp"

#include <array>

namespace proxcheck::cli {
namespace {

constexpr std::array kEndingSignals{SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,  SIGALRM,
                                    SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM};

std::atomic<bool> interrupted{false};
std::array<std::atomic<bool>, NSIG> waiting{};

void on_interrupt(int signal) {
  interrupted = true;
  std::signal(signal, SIG_DFL);
}

void keep_for_later(int signal) { waiting[static_cast<std::size_t>(signal)] = true; }

}  // namespace

void set_up_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // if a parent left it ignored, no child's ending could be read
}

const std::atomic<bool>& interruption() {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // nohup
  return interrupted;
}

SignalsDeferred::SignalsDeferred() {
  handlers_.reserve(kEndingSignals.size());
  for (const int signal : kEndingSignals) {
    handlers_.emplace_back(signal, std::signal(signal, keep_for_later));
  }
}

SignalsDeferred::~SignalsDeferred() {
  for (const auto& [signal, handler] : handlers_) {
    std::signal(signal, handler);
    if (waiting[static_cast<std::size_t>(signal)].exchange(false)) std::raise(signal);
  }
}

}  // namespace proxcheck::cli
