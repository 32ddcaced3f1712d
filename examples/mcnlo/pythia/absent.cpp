// What the program has in place of Pythia, if it is built without.

#include "mcnlo/core/error.hpp"
#include "mcnlo/pythia_job.hpp"

namespace program {
namespace {

mcnlo::InputError absence() {
    return mcnlo::InputError{
        "the events are matched to pythia8, and this mcnlo was built without Pythia: pass a Les "
        "Houches file to examples/pythia8/run, or let examples/run add Pythia, for which it needs "
        "micromamba, mamba, conda or pythia8-config on the PATH"};
}

}  // namespace

bool has_pythia() {
    return false;
}

void require_pythia(const std::vector<std::string>& /*commands*/) {
    throw absence();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param)
std::unique_ptr<EventSink> pythia_sink(mcnlo::OutputFile /*file*/, const mcnlo::RunInfo& /*run*/,
                                       std::uint64_t /*events*/, const Options& /*options*/) {
    throw absence();
}

}  // namespace program
