#pragma once

namespace program {

/// An extension of x86-64, and where the instruction CPUID reports it.
struct InstructionSet {
    enum Register { eax, ebx, ecx, edx };

    bool is_used;  ///< Whether the program was compiled with it.
    const char* name;
    unsigned leaf;
    unsigned subleaf;
    Register answer;
    unsigned bit;
    unsigned saved_state;  ///< The bits of XCR0 by which the system says that it supports it too.
};

/// Ends with an entry that has no name.
extern const InstructionSet instruction_sets[];  // NOLINT(modernize-avoid-c-arrays)

}  // namespace program
