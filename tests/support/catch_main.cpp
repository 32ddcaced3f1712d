#define CATCH_CONFIG_RUNNER
#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#endif

#include "support/catch.hpp"

namespace {

/// The tests' SKIP_RETURN_CODE in CMakeLists.txt.
constexpr int skipped_status = 77;

bool has_skipped = false;

}  // namespace

void support::report_skip(const std::string& reason) {
    has_skipped = true;
    WARN("SKIPPED: " << reason);
}

int main(int argc, char** argv) {
    if (Catch::Session{}.run(argc, argv) != 0) {
        return 1;
    }
    return has_skipped ? skipped_status : 0;
}
