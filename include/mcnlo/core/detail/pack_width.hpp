#pragma once

// The width of a pack follows the compiler's flags. Files that disagree on it would read each
// other's packs wrongly, so this header keeps them from being linked together.

#include <cstddef>
#include <stdexcept>

#if defined(__AVX512F__)
#define MCNLO_LANES 8
#define MCNLO_PACK_NAMESPACE packs_of_8
#elif defined(__AVX__)
#define MCNLO_LANES 4
#define MCNLO_PACK_NAMESPACE packs_of_4
#else
#define MCNLO_LANES 2
#define MCNLO_PACK_NAMESPACE packs_of_2
#endif

namespace mcnlo::detail {

/// The dynamic loader gives a whole process one copy of this, from the first file that has one.
[[gnu::visibility("default")]] inline const volatile std::size_t lanes_of_process = MCNLO_LANES;

namespace MCNLO_PACK_NAMESPACE {

#if defined(__ELF__)
/// The namespace of Pack would not notice a pack that is shared inside another type. But the
/// linker keeps one copy of this function for each width, and two copies define the label twice.
[[gnu::used]] inline void claim_width() {
    asm(".globl mcnlo_needs_the_same_march_flag_in_every_file\n"
        "mcnlo_needs_the_same_march_flag_in_every_file:");
}
#endif

/// A shared library may repeat a label, so it is checked when it is loaded.
inline const bool fits_process =
    lanes_of_process == MCNLO_LANES
        ? true
        : throw std::logic_error{
              "mcnlo needs the same -march flag in a program and in its shared libraries"};

}  // namespace MCNLO_PACK_NAMESPACE
}  // namespace mcnlo::detail
