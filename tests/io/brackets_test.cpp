#include <gmock/gmock.h>

#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

using testing::HasSubstr;

TEST(Brackets, OnlyGroupTheNumbers) {
  for (const char* const text : {
           "[ 1.5 -1. ]\n[0.25 3.  ]\n",
           "[1.5, -1.0]\n[0.25, 3.0]",
           "[[ 1.5  -1.  ]\n [ 0.25  3.  ]]\n",
           "[[1.5, -1.0], [0.25, 3.0]]\n",
           "[\n [\n  1.5,\n  -1.0\n ],\n [\n  0.25,\n  3.0\n ]\n]",
           "[ 1.5\n -1. ]\n\n# remark\n[0.25\n 3.  ] # last\n",
           "[[1.5 -1.]]\n[[0.25 3.]]\n",
           "(1.5, -1.0)\n(0.25, 3.0)\n",
           "[array([ 1.5, -1. ]), array([0.25, 3.  ], dtype=float32)]\n",
           "[np.float64(1.5), np.float64(-1.0)]\n[np.float64(0.25), np.float64(3.0)]\n",
           "Run [a], first try\nx1,x2\n[1.5 -1.]\n[0.25 3.]\n",
       }) {
    EXPECT_EQ(read_trace(text).result, "0,,,|1.5 -1; 1,,,|0.25 3") << text;
  }
  EXPECT_EQ(read_data("[[0. 1. 2.]\n [3. 4. 5.]]\n").result, "d=2; 2|1:1; 5|0:3 1:4");
  EXPECT_EQ(read_data("[[0, 1, 2], [3, 4, 5]]").result, "d=2; 2|1:1; 5|0:3 1:4");
}

TEST(Brackets, MayFollowTheDraws) {
  for (const char* const text : {
           "0 None [ 1.5 -1. ]\n1 2 [0.25 3.  ]\n",
           "0 [ 1.5 -1. ]\n1 2 [0.25\n 3.  ]\n",
           "k index x\n0 -1 [ 1.5 -1. ]\n1 2 [0.25 3.  ]\n",
           "0 None [[ 1.5]\n [-1. ]]\n1 2 [[0.25]\n [3.  ]]\n",
           ",k,index,x\n0,0,,\"[1.5, -1.0]\"\n1,1,2.0,\"[0.25, 3.0]\"\n",
           "[(0, None, array([ 1.5, -1. ])), (1, 2, array([0.25, 3.  ]))]\n",
       }) {
    EXPECT_EQ(read_trace(text).result, "0,,,|1.5 -1; 1,2,,|0.25 3") << text;
  }
}

TEST(Brackets, InAnotherColumnAreText) {
  EXPECT_EQ(read_trace("x1,x2,seen\n1.5,2,[]\n3,4,\"[1, 2]\"\n").result, "0,,,|1.5 2; 1,,,|3 4");
  EXPECT_EQ(read_trace("x[1],x[2]\n[m],[m]\n1.5,2\n").result, "0,,,|1.5 2");
  EXPECT_EQ(read_data("[1],5,6\n[2],7,8\n", {.ignored = {"1"}}).result, "d=1; 6|0:5; 8|0:7");
}

TEST(Brackets, NeverMakeRowsOfWhatIsNot) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"[1.5 2.]\n[3. 4.", "trace:2: the bracket is never closed, so the file seems cut off"},
           {"[[1.5 2.]\n [3. 4.]\n", "trace:1: the bracket is never closed"},
           {"[[1.5 2.]\n ...\n [3. 4.]]\n", "trace:2: '...' shows that the table was shortened"},
           {"[1.5 ... 2.]\n", "trace:1: '...' shows"},
           {"[[1.5 2.]\n [3. 4.]]\n[[1.5 2.]\n [3. 4.]]\n",
            "trace:3: the file holds several lists"},
           {"[1.5\n 2.] [3. 4.]\n", "trace:2: the row goes on after its closing bracket"},
           {"[1.5 2.]\n[1.5\n 2.]\n[1.5\n 2. 3.]\n[1.5 2.]\n", "trace:4: the row has 3 cells"},
           {"[1.5 2.]\n[3. 4x]\n", "trace:2: column 2: '4x' is not a number"},
           {"[1] 1.5 2\n[1] 3 4\n", "'[1]' is not a number"},
           {"1.5,(2)\n3,(4)\n", "'(2)' is not a number"}}) {
    EXPECT_THAT(read_trace(text).result, HasSubstr(message)) << text;
  }
}

}  // namespace
}  // namespace proxcheck::io_test
