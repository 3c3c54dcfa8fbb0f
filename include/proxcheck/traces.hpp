#pragma once

// Judging the log of another program. Link proxcheck::proxcheck.
//
//   read_instance, open_trace   files, as the command line reads them
//   MemoryTrace                 a log that is held in memory
//   judge_trace                 the verdict; document_of gives its text and JSON
#include "io/problem_reader.hpp"
#include "io/trace_reader.hpp"
#include "judge/judge.hpp"
#include "judge/memory_trace.hpp"
#include "reports/check_document.hpp"
