#pragma once

#include "reports/folder.hpp"
#include "requests/command.hpp"

// Every file that a request writes. None replaces an input or another output.
namespace proxcheck::requests {

/// --json, which is the front's to honour, and --report.
Options output_options();
Option junit_option();
Option certificate_option();
Option witness_option();
/// --out, the folder of `write_out`.
Option out_option();

/// For use before the work: an InputError if an output clashes or cannot be written.
void require_writable_outputs(const Arguments& arguments, Host& host);

/// Writes what --junit, --certificate and --report ask for.
void write_outputs(const Arguments& arguments, Host& host, const Reply& reply);

/// Writes all of these files, or none.
void write_out(const Arguments& arguments, Host& host, const FileSet& files);

/// Returns the file's path, or nothing if it could not be written: that must not hide the verdict.
std::optional<std::string> save_witness(const Arguments& arguments, Host& host,
                                        const std::string& name, const Instance& witness);

/// The value of --theorem for a line that replays a witness. One in memory is saved beside it.
std::string theorem_to_replay(const Arguments& arguments, Host& host);

}  // namespace proxcheck::requests
