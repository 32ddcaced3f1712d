// Stops the program with a message on a processor that lacks instructions that it was built with.
// This file is compiled for plain x86-64, and uses no inline function, of which the linker might
// take another file's copy.

#if defined(__x86_64__) && defined(__ELF__)

#include <cpuid.h>
#include <unistd.h>

#include <cstdio>

#include "mcnlo/instruction_sets.hpp"

namespace program {
namespace {

unsigned processor_report(unsigned leaf, unsigned subleaf, InstructionSet::Register answer) {
    unsigned words[4] = {};  // NOLINT(modernize-avoid-c-arrays)
    __get_cpuid_count(leaf, subleaf, &words[0], &words[1], &words[2], &words[3]);
    return words[answer];
}

[[gnu::target("xsave")]] unsigned long long saved_registers() {
    const bool can_ask = (processor_report(1, 0, InstructionSet::ecx) & bit_OSXSAVE) != 0;
    return can_ask ? __builtin_ia32_xgetbv(0) : 0;
}

bool is_present(const InstructionSet& set) {
    return ((processor_report(set.leaf, set.subleaf, set.answer) >> set.bit) & 1U) != 0 &&
           (saved_registers() & set.saved_state) == set.saved_state;
}

void check_processor(int /*count*/, char** /*arguments*/, char** /*environment*/) {
    bool lacks_any = false;
    for (const InstructionSet* set = instruction_sets; set->name != nullptr; ++set) {
        if (set->is_used && !is_present(*set)) {
            dprintf(STDERR_FILENO, "%s%s",
                    lacks_any ? ", " : "mcnlo: this program was built for a processor with ",
                    set->name);
            lacks_any = true;
        }
    }
    if (lacks_any) {
        dprintf(STDERR_FILENO,
                ", which this one lacks. Build it again: here with examples/run, for all nodes "
                "that have AVX2 with MCNLO_NATIVE=OFF, or for any node with MCNLO_ARCH=x86-64\n");
        _exit(1);
    }
}

// The loader calls this before any static initialiser, also before those of shared libraries.
[[gnu::used, gnu::section(".preinit_array")]] const auto first_call = &check_processor;

}  // namespace
}  // namespace program

#endif
