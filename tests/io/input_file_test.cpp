#include <array>
#include <cstdio>
#include <thread>

#include <gmock/gmock.h>
#include <unistd.h>

#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

/// Makes standard input a pipe that carries the text.
class PipedInput {
 public:
  explicit PipedInput(std::string text) : saved_(dup(STDIN_FILENO)) {
    std::array<int, 2> ends{};
    EXPECT_EQ(pipe(ends.data()), 0);
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
    writer_ = std::thread([text = std::move(text), end = ends[1]] {
      EXPECT_EQ(write(end, text.data(), text.size()), std::ssize(text));
      close(end);
    });
  }
  PipedInput(const PipedInput&) = delete;
  PipedInput& operator=(const PipedInput&) = delete;

  ~PipedInput() {
    while (std::getchar() != EOF) {
    }
    writer_.join();
    dup2(saved_, STDIN_FILENO);
    close(saved_);
    std::clearerr(stdin);
  }

 private:
  int saved_;
  std::thread writer_;
};

void ignore_notice(const std::string& /*line*/) {}

TEST(InputFiles, ADashIsStandardInput) {
  const PipedInput input(R"({"operators": [{"matrix": [[7]]}]})");
  EXPECT_EQ(read_instance("-", {}, ignore_notice).problem->operators.at(0).matrix(0, 0), 7);
}

TEST(InputFiles, ALongTraceFromAPipeCanBeReadTwice) {
  std::string text = "k,x1\n";
  for (int k = 0; k < 30'000; ++k) text += std::to_string(k) + repeated(" ", 60) + ",0.5\n";
  const std::string expected = read_trace(text, {}, 1).result;
  ASSERT_THAT(expected, testing::EndsWith("29999,,,|0.5"));
  const PipedInput input(text);
  const auto trace = open_trace("-", 1, {}, ignore_notice);
  EXPECT_TRUE(trace_text(*trace) == expected);
  trace->rewind();
  EXPECT_TRUE(trace_text(*trace) == expected);
  EXPECT_EQ(trace->place(), "standard input:30001");
}

TEST(InputFiles, APipeHasALimit) {
  const PipedInput input(repeated("1", 3'000'000));
  EXPECT_EQ(refusal([] { io::InputFile::open("-", 2U << 20U).read(0, 3'000'000); }),
            "standard input: is larger than the limit of 2 MiB");
}

TEST(InputFiles, WhatCannotBeReadIsNamed) {
  EXPECT_EQ(refusal([] { read_instance("no\nsuch", {}, ignore_notice); }),
            "no\\x0asuch: cannot be opened: No such file or directory");
  EXPECT_EQ(refusal([] { open_trace("tests", 1, {}, ignore_notice); }),
            "tests: is a directory, not a file");
}

}  // namespace
}  // namespace proxcheck::io_test
