#pragma once

#include <cstddef>
#include <cstdint>

// What the readers accept. The limits on one number, kMostDigits and kLargestExponent, stand
// beside parse_number. docs/formats.md lists them all.
namespace proxcheck::io {

constexpr std::uint64_t kMebibyte = std::uint64_t{1} << 20U;

constexpr std::uint64_t kLargestDataFile = 1024 * kMebibyte;
constexpr std::uint64_t kLargestJsonFile = 128 * kMebibyte;
/// A trace that is piped or compressed is copied to disk, to be read again. Others may have any
/// size.
constexpr std::uint64_t kLargestPipedTrace = 16384 * kMebibyte;
constexpr std::size_t kLongestLine = 32 * kMebibyte;
constexpr std::size_t kDeepestNesting = 64;

constexpr std::size_t kLargestDimension = 1'000'000;
constexpr std::size_t kMostColumns = kLargestDimension + 100;
/// Operators times dimension: Point-SAGA's table is dense, however sparse the file.
constexpr std::uint64_t kLargestTable = 1'000'000'000;

/// What a problem may take once read. Under a cap on memory, half of the cap if that is less.
constexpr std::uint64_t kMostProblemMemory = 4096 * kMebibyte;
/// The part of that in numbers of more than kLongNumberBits: 1e9999 is short only as text.
constexpr std::uint64_t kMostLongNumberMemory = 64 * kMebibyte;
constexpr std::size_t kLongNumberBits = 1024;
/// The common denominator of the probabilities.
constexpr std::size_t kMostProbabilityBits = 1'000'000;

/// A saved method or theorem. The names are those of one kind, such as its parameters.
constexpr std::size_t kLargestMethodFile = std::size_t{256} << 10U;
constexpr std::size_t kMostNamesInMethod = 32;
constexpr std::size_t kMostCallsInMethod = 256;
constexpr std::size_t kMostPlacesInMethod = 256;

/// The largest k or index of a trace. Every whole number up to it is a double.
constexpr std::uint64_t kLargestCount = 1'000'000'000'000'000;

}  // namespace proxcheck::io
