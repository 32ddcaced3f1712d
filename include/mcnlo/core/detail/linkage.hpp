#pragma once

// A header NAME.hpp may keep its costly definitions in NAME-inl.hpp, marked MCNLO_INLINE, and
// include that at its end. The target mcnlo::compiled defines MCNLO_COMPILED, which leaves those
// files out, and compiles them once from include/compiled.
#ifdef MCNLO_COMPILED
#define MCNLO_INLINE
#else
#define MCNLO_INLINE inline
#endif
