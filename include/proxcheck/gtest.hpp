#pragma once

// claims_hold(catalogue), an assertion for GoogleTest. Link proxcheck::proxcheck.
#include "reports/gtest.hpp"
