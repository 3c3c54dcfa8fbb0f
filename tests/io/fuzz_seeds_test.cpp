#include <gmock/gmock.h>

#include "tests/fuzz/targets.hpp"
#include "tests/io/support.hpp"

namespace proxcheck::io_test {
namespace {

/// Keeps the fuzz targets working between campaigns.
TEST(FuzzSeeds, AreAcceptedAndEveryPrefixIsReadOrRefused) {
  for (const auto& [name, target] : {std::pair("number", &fuzz::number),
                                     {"problem_json", &fuzz::problem_json},
                                     {"method", &fuzz::method},
                                     {"libsvm", &fuzz::libsvm},
                                     {"data_table", &fuzz::data_table},
                                     {"text_trace", &fuzz::text_trace},
                                     {"npy_trace", &fuzz::npy_trace}}) {
    for (const auto& seed :
         std::filesystem::directory_iterator(std::string("tests/fuzz/seeds/") + name)) {
      SCOPED_TRACE(seed.path());
      const std::string bytes = file_bytes(seed.path());
      EXPECT_TRUE(target(bytes));
      for (std::size_t size = 0; size < bytes.size(); ++size)
        EXPECT_NO_THROW(target(bytes.substr(0, size)));
    }
  }
}

}  // namespace
}  // namespace proxcheck::io_test
