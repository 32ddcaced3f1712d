// The input is an info file, a line "===", and a member file. To start from the set Tiny:
//   (cat tests/pdf/data/Tiny/Tiny.info; echo ===; cat tests/pdf/data/Tiny/Tiny_0000.dat) >
//   CORPUS/tiny

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "mcnlo/pdf/lhapdf_grid.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    using namespace mcnlo;
    const std::string text{bytes, bytes + size};
    const std::size_t split = text.find("===");
    try {
        const auto member = detail::lhapdf::read_member(
            {text.substr(0, split), "info"},
            {split == std::string::npos ? "" : text.substr(split + 3), "grid"});
        for (const double mu : {1e-3, 1.0, 1.5, 4.0, 91.0, 1e3, 1e9}) {
            for (const double x : {1e-12, 1e-4, 0.05, 0.6, 0.999, 1.0}) {
                const double one = member.grid.xf(x, mu)[gluon];
                const double pack = member.grid.xf(Pack{x}, Pack{mu})[gluon][0];
                if (x >= 1.0 && (one != 0.0 || pack != 0.0)) {
                    std::abort();
                }
            }
            if (std::isnan(member.coupling(mu)) || std::isnan(member.coupling(Pack{mu})[0])) {
                std::abort();
            }
        }
    } catch (const InputError& error) {
        if (std::string{error.what()}.find('\n') != std::string::npos) {
            std::abort();
        }
    }
    return 0;
}
