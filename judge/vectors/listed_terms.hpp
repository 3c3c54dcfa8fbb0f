#pragma once

#include "judge/vectors/shelf.hpp"

// Cases for each kind of term that a problem file can list.
namespace proxcheck::vectors {

void add_listed_resolvents(Shelf shelf);
void add_listed_runs(Shelf shelf);

}  // namespace proxcheck::vectors
