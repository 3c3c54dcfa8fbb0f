#include "reports/plots/gnuplot.hpp"

#include "src/error.hpp"
#include "src/message_text.hpp"
#include "system/child_process.hpp"

namespace proxcheck {

std::string run_gnuplot(std::string_view script) try {
  constexpr std::chrono::milliseconds kTick{2};
  ChildProcess gnuplot({"gnuplot", "--default-settings"}, std::string(script));
  std::string output;
  while (!gnuplot.has_closed_output() || !gnuplot.ending()) output += gnuplot.read(kTick);
  if (gnuplot.ending()->is_clean) return output;
  gnuplot.read(kTick);  // for its last words
  throw InputError("it " + gnuplot.ending()->description + ": " + gnuplot.error_tail());
} catch (const InputError& error) {
  throw InputError(std::string("--report draws with gnuplot (Debian: gnuplot-nox), but ") +
                   error.what());
}

std::string gnuplot_string(std::string_view text) {
  std::string literal = "'";
  for (const char c : printable_lines(text)) {
    // Doubling a quote confuses gnuplot's scan for macros and backquotes, so it gets a curly one.
    literal += c == '\'' ? "’" : std::string(1, c == '\n' ? ' ' : c);
  }
  return literal + '\'';
}

}  // namespace proxcheck
