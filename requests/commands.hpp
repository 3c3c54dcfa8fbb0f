#pragma once

#include <vector>

#include "requests/command.hpp"

namespace proxcheck::requests {

// One file each, in commands/.
Command verify_command();
Command analyze_command();
Command compare_command();
Command run_command();
Command expect_command();
Command certify_command();
Command worst_case_command();
Command recheck_command();
Command check_command();
Command reproduce_command();
Command conform_command();
Command vectors_command();
Command prox_command();
Command check_prox_command();
Command prox_vectors_command();
Command terms_command();
Command merge_command();
Command proof_cases_command();

/// In the order of the help text.
inline std::vector<Command> all_commands() {
  return {
      verify_command(),        //
      analyze_command(),       //
      compare_command(),       //
      run_command(),           //
      expect_command(),        //
      certify_command(),       //
      worst_case_command(),    //
      recheck_command(),       //
      check_command(),         //
      reproduce_command(),     //
      conform_command(),       //
      vectors_command(),       //
      prox_command(),          //
      check_prox_command(),    //
      prox_vectors_command(),  //
      terms_command(),         //
      merge_command(),         //
      proof_cases_command(),   //
  };
}

}  // namespace proxcheck::requests
