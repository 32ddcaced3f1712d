#pragma once

#include <exception>

namespace program {

/// Unwinds the stack after a signal, which removes unfinished files.
struct Interrupted : std::exception {};

/// SIGINT, SIGTERM and SIGHUP are noted for throw_if_interrupted(). A program that does not get
/// there within a few seconds, or that gets a second signal, dies at once.
void catch_signals();

void throw_if_interrupted();

/// Ends the program by the signal that it caught, so that a shell or batch system sees the cause.
[[noreturn]] void die_of_signal();

}  // namespace program
