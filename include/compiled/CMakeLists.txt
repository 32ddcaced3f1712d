# mcnlo::compiled: the *-inl.hpp files and the bundled processes, compiled once.

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(MCNLO_COMPILED_ONLY "" CACHE STRING "If set, a regular expression for the files to compile")
mark_as_advanced(MCNLO_COMPILED_ONLY)
if(MCNLO_COMPILED_ONLY)
    list(FILTER sources INCLUDE REGEX "/(${MCNLO_COMPILED_ONLY})\\.cpp$")
endif()
add_library(mcnlo_compiled STATIC ${sources})
add_library(mcnlo::compiled ALIAS mcnlo_compiled)
# Users link it into shared libraries too, such as Python modules and Rivet's plugins.
set_target_properties(mcnlo_compiled PROPERTIES EXPORT_NAME compiled POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(mcnlo_compiled PUBLIC MCNLO_COMPILED)
target_compile_options(mcnlo_compiled PRIVATE -fvisibility-inlines-hidden
    $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
target_link_libraries(mcnlo_compiled PUBLIC mcnlo::mcnlo PRIVATE $<BUILD_INTERFACE:mcnlo_own_flags>)
# Whatever links the library must have packs of the same width.
target_compile_options(mcnlo_compiled INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${mcnlo_processor_flags}>")
# -O3 makes events about 5% faster. With it, GCC 12 sees overlaps in std::string that are not there.
set_target_properties(mcnlo_compiled PROPERTIES MCNLO_OPTIMISATION -O3)
target_compile_options(mcnlo_compiled PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# The matching's many small functions reach GCC's limit on inlining, which costs events 4%.
set_source_files_properties(calculations.cpp PROPERTIES
    COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=300>)
