# The libraries behind the opt-in headers. Neither has usable CMake files everywhere.
add_library(mcnlo_opt_in INTERFACE)
foreach(header HepMC3/GenEvent.h fastjet/PseudoJet.hh)
    cmake_path(GET header PARENT_PATH name)
    find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
    find_library(${name}_LIBRARY ${name} REQUIRED)
    target_include_directories(mcnlo_opt_in SYSTEM INTERFACE "${${name}_INCLUDE_DIR}")
    target_link_libraries(mcnlo_opt_in INTERFACE "${${name}_LIBRARY}")
endforeach()
target_link_libraries(mcnlo_opt_in INTERFACE mcnlo_own_flags)

# The program, the examples and the tests link this.
add_library(mcnlo_own_compiled INTERFACE)
target_link_libraries(mcnlo_own_compiled INTERFACE mcnlo::compiled mcnlo_own_flags)

add_subdirectory(mcnlo)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(example_${name} "${source}")
    target_link_libraries(example_${name} PRIVATE mcnlo_own_compiled mcnlo_opt_in)
    target_precompile_headers(example_${name} REUSE_FROM mcnlo_precompiled)
    set(scratch "${CMAKE_CURRENT_BINARY_DIR}/scratch/${name}")
    file(MAKE_DIRECTORY "${scratch}")
    add_test(NAME example_${name} COMMAND example_${name} WORKING_DIRECTORY "${scratch}")
endforeach()
