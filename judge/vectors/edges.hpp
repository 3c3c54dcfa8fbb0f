#pragma once

#include "judge/vectors/shelf.hpp"

// Legal inputs that random ones never hit, and that a solver's author may not have thought of.
namespace proxcheck::vectors {

void add_resolvent_edges(Shelf shelf);
void add_run_edges(Shelf shelf);

}  // namespace proxcheck::vectors
