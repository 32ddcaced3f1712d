# How mcnlo::compiled, the program and the tests are compiled. None of it reaches mcnlo::mcnlo.

include(CheckCXXCompilerFlag)
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# The processor. Inside another project the library takes that project's flags.
set(native_by_default OFF)
if(mcnlo_has_programs AND NOT MCNLO_ARCH)
    set(native_by_default ON)
endif()
option(MCNLO_NATIVE "Build for this processor; what is installed is still for MCNLO_ARCH"
    ${native_by_default})
set(portable_arch "")
if(PROJECT_IS_TOP_LEVEL)
    check_cxx_compiler_flag(-march=x86-64-v3 MCNLO_HAS_X86_64_V3)
    if(MCNLO_HAS_X86_64_V3)
        set(portable_arch x86-64-v3)
    endif()
endif()
set(MCNLO_ARCH "${portable_arch}" CACHE STRING "The -march of a portable or installed build")

set(mcnlo_arch "${MCNLO_ARCH}")
if(MCNLO_NATIVE)
    check_cxx_compiler_flag(-march=native MCNLO_HAS_NATIVE)
    if(MCNLO_HAS_NATIVE)
        set(mcnlo_arch native)
    endif()
endif()
set(mcnlo_processor_flags "")
if(mcnlo_arch)
    set(mcnlo_processor_flags -march=${mcnlo_arch})
    # With AVX-512, GCC otherwise copies a pack in halves, and stalls when it reads the whole.
    check_cxx_compiler_flag(-mprefer-vector-width=512 MCNLO_HAS_VECTOR_WIDTH)
    if(MCNLO_HAS_VECTOR_WIDTH)
        list(APPEND mcnlo_processor_flags -mprefer-vector-width=512)
    endif()
endif()

# A newer compiler's new warning must not stop a user's build.
set(is_tested_compiler OFF)
if("${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^(GNU 12|Clang 19)\\.")
    set(is_tested_compiler ${PROJECT_IS_TOP_LEVEL})
endif()
option(MCNLO_WERROR "Treat warnings in the project's code as errors" ${is_tested_compiler})

# Without a build type the code is optimised, unless a target sets MCNLO_OPTIMISATION.
# The tests keep their assertions in every build type. Without one they have them anyway, and a
# further flag would compile the program again.
set(level $<TARGET_PROPERTY:MCNLO_OPTIMISATION>)
add_library(mcnlo_own_flags INTERFACE)
target_link_libraries(mcnlo_own_flags INTERFACE mcnlo::mcnlo)
target_compile_options(mcnlo_own_flags INTERFACE
    ${mcnlo_processor_flags} -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow
    $<$<CONFIG:>:$<IF:$<BOOL:${level}>,${level},-O2>>
    $<$<BOOL:${MCNLO_WERROR}>:-Werror>
    $<$<AND:$<BOOL:${MCNLO_BUILD_TESTS}>,$<NOT:$<CONFIG:>>>:-UNDEBUG>)
# Clang 19 blames the caller of std::stable_sort for a deprecated function inside libstdc++ 12.
target_compile_options(mcnlo_own_flags INTERFACE
    $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)

set(MCNLO_ENVIRONMENT "" CACHE STRING "The run scripts' note of the conda environment in use")
set(MCNLO_PROCESSOR "" CACHE STRING "The run scripts' checksum of the processor")
# The run scripts give a checksum of what -march=native means here. On another processor it changes
# the command lines, so that everything is compiled again.
if(mcnlo_arch STREQUAL native AND MCNLO_PROCESSOR)
    target_compile_definitions(mcnlo_own_flags INTERFACE MCNLO_PROCESSOR=${MCNLO_PROCESSOR})
endif()

if(MCNLO_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    find_program(MCNLO_CCACHE_PROGRAM ccache)
    # It fails where it cannot write its cache, as in a batch job without a home folder.
    file(CONFIGURE OUTPUT ccache_trial.cpp CONTENT "")
    execute_process(COMMAND "${MCNLO_CCACHE_PROGRAM}" "${CMAKE_CXX_COMPILER}" -c ccache_trial.cpp
        WORKING_DIRECTORY "${PROJECT_BINARY_DIR}" RESULT_VARIABLE failure OUTPUT_QUIET ERROR_QUIET)
    if(NOT failure)
        # The sloppiness is what ccache's manual demands for precompiled headers.
        set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env CCACHE_DEPEND=1
            CCACHE_SLOPPINESS=pch_defines,time_macros "${MCNLO_CCACHE_PROGRAM}")
        target_compile_options(mcnlo_own_flags INTERFACE
            "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
    endif()
endif()
