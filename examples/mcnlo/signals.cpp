#include "mcnlo/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

namespace program {
namespace {

std::atomic<int> caught{0};

void on_signal(int number) {
    if (int none = 0; caught.compare_exchange_strong(none, number)) {
        alarm(5);
    } else {
        die_of_signal();
    }
}

void handle(int number, void (*handler)(int)) {
    struct sigaction action{};
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART | SA_NODEFER;
    sigaction(number, &action, nullptr);
}

}  // namespace

void catch_signals() {
    for (const int number : {SIGINT, SIGTERM, SIGALRM}) {
        handle(number, on_signal);
    }
    struct sigaction hang_up{};
    sigaction(SIGHUP, nullptr, &hang_up);
    if (hang_up.sa_handler != SIG_IGN) {  // As it is under nohup.
        handle(SIGHUP, on_signal);
    }
    // A limit on file sizes is then an error like a full disk, and not a core dump.
    handle(SIGXFSZ, SIG_IGN);
}

void throw_if_interrupted() {
    if (caught.load(std::memory_order_relaxed) != 0) {
        throw Interrupted{};
    }
}

void die_of_signal() {
    handle(caught, SIG_DFL);
    raise(caught);
    std::_Exit(128 + caught);
}

}  // namespace program
