// Compiled with the program's flags, to record them. It holds data, and no instruction.

#include "mcnlo/instruction_sets.hpp"

#include <string_view>

#define MCNLO_TEXT_OF(macro) #macro
// The compiler defines the macro of each extension that it may use as 1.
#define MCNLO_USES(macro) (std::string_view{MCNLO_TEXT_OF(macro)} == "1")

namespace program {
namespace {

constexpr unsigned ymm = 0x6;
constexpr unsigned zmm = 0xe6;
constexpr unsigned extended = 0x80000001;

}  // namespace

// The extensions that compilers use unasked.
// NOLINTNEXTLINE(modernize-avoid-c-arrays)
constinit const InstructionSet instruction_sets[] = {
    {MCNLO_USES(__SSE3__), "SSE3", 1, 0, InstructionSet::ecx, 0, 0},
    {MCNLO_USES(__SSSE3__), "SSSE3", 1, 0, InstructionSet::ecx, 9, 0},
    {MCNLO_USES(__SSE4_1__), "SSE4.1", 1, 0, InstructionSet::ecx, 19, 0},
    {MCNLO_USES(__SSE4_2__), "SSE4.2", 1, 0, InstructionSet::ecx, 20, 0},
    {MCNLO_USES(__POPCNT__), "POPCNT", 1, 0, InstructionSet::ecx, 23, 0},
    {MCNLO_USES(__MOVBE__), "MOVBE", 1, 0, InstructionSet::ecx, 22, 0},
    {MCNLO_USES(__AVX__), "AVX", 1, 0, InstructionSet::ecx, 28, ymm},
    {MCNLO_USES(__AVX2__), "AVX2", 7, 0, InstructionSet::ebx, 5, ymm},
    {MCNLO_USES(__FMA__), "FMA", 1, 0, InstructionSet::ecx, 12, ymm},
    {MCNLO_USES(__F16C__), "F16C", 1, 0, InstructionSet::ecx, 29, ymm},
    {MCNLO_USES(__BMI__), "BMI1", 7, 0, InstructionSet::ebx, 3, 0},
    {MCNLO_USES(__BMI2__), "BMI2", 7, 0, InstructionSet::ebx, 8, 0},
    {MCNLO_USES(__LZCNT__), "LZCNT", extended, 0, InstructionSet::ecx, 5, 0},
    {MCNLO_USES(__SSE4A__), "SSE4a", extended, 0, InstructionSet::ecx, 6, 0},
    {MCNLO_USES(__XOP__), "XOP", extended, 0, InstructionSet::ecx, 11, ymm},
    {MCNLO_USES(__FMA4__), "FMA4", extended, 0, InstructionSet::ecx, 16, ymm},
    {MCNLO_USES(__TBM__), "TBM", extended, 0, InstructionSet::ecx, 21, 0},
    {MCNLO_USES(__GFNI__), "GFNI", 7, 0, InstructionSet::ecx, 8, 0},
    {MCNLO_USES(__AVXVNNI__), "AVX-VNNI", 7, 1, InstructionSet::eax, 4, ymm},
    {MCNLO_USES(__AVX512F__), "AVX-512F", 7, 0, InstructionSet::ebx, 16, zmm},
    {MCNLO_USES(__AVX512DQ__), "AVX-512DQ", 7, 0, InstructionSet::ebx, 17, zmm},
    {MCNLO_USES(__AVX512IFMA__), "AVX-512IFMA", 7, 0, InstructionSet::ebx, 21, zmm},
    {MCNLO_USES(__AVX512CD__), "AVX-512CD", 7, 0, InstructionSet::ebx, 28, zmm},
    {MCNLO_USES(__AVX512BW__), "AVX-512BW", 7, 0, InstructionSet::ebx, 30, zmm},
    {MCNLO_USES(__AVX512VL__), "AVX-512VL", 7, 0, InstructionSet::ebx, 31, zmm},
    {MCNLO_USES(__AVX512VBMI__), "AVX-512VBMI", 7, 0, InstructionSet::ecx, 1, zmm},
    {MCNLO_USES(__AVX512VBMI2__), "AVX-512VBMI2", 7, 0, InstructionSet::ecx, 6, zmm},
    {MCNLO_USES(__AVX512VNNI__), "AVX-512VNNI", 7, 0, InstructionSet::ecx, 11, zmm},
    {MCNLO_USES(__AVX512BITALG__), "AVX-512BITALG", 7, 0, InstructionSet::ecx, 12, zmm},
    {MCNLO_USES(__AVX512VPOPCNTDQ__), "AVX-512VPOPCNTDQ", 7, 0, InstructionSet::ecx, 14, zmm},
    {MCNLO_USES(__AVX512FP16__), "AVX-512FP16", 7, 0, InstructionSet::edx, 23, zmm},
    {MCNLO_USES(__AVX512BF16__), "AVX-512BF16", 7, 1, InstructionSet::eax, 5, zmm},
    {MCNLO_USES(__APX_F__), "APX", 7, 1, InstructionSet::edx, 21, 0x80000},
    {}};

}  // namespace program
