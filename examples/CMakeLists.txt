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

include(pythia8/pythia8.cmake)
add_subdirectory(mcnlo)

# A conda environment's libraries do not fit the system's headers, nor the other way round.
set(origins "")
set(listing "")
foreach(place Eigen3_DIR GSL_INCLUDE_DIR GSL_LIBRARY ZLIB_INCLUDE_DIR ZLIB_LIBRARY_RELEASE
        yaml-cpp_DIR HepMC3_INCLUDE_DIR HepMC3_LIBRARY fastjet_INCLUDE_DIR fastjet_LIBRARY
        CLI11_DIR nlohmann_json_DIR tomlplusplus_DIR)
    set(prefix "${${place}}")
    if(NOT IS_ABSOLUTE "${prefix}")
        continue()
    endif()
    while(NOT prefix STREQUAL / AND NOT EXISTS "${prefix}/conda-meta")
        cmake_path(GET prefix PARENT_PATH prefix)
    endwhile()
    file(REAL_PATH "${prefix}" prefix)
    list(APPEND origins "${prefix}")
    string(APPEND listing "\n  ${${place}}")
endforeach()
list(REMOVE_DUPLICATES origins)
list(LENGTH origins count)
if(count GREATER 1)
    message(FATAL_ERROR "Some of these come from a conda environment, and some from elsewhere:"
        "${listing}\nInstall all of them in the environment and name it in CMAKE_PREFIX_PATH, or "
        "deactivate it. Then configure in a new build folder. examples/run sees to all this.")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp project/*.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(example_${name} "${source}")
    target_link_libraries(example_${name} PRIVATE mcnlo_own_compiled mcnlo_opt_in)
    target_precompile_headers(example_${name} REUSE_FROM mcnlo_precompiled)
    set(scratch "${CMAKE_CURRENT_BINARY_DIR}/scratch/${name}")
    file(MAKE_DIRECTORY "${scratch}")
    add_test(NAME example_${name} COMMAND example_${name} WORKING_DIRECTORY "${scratch}")
endforeach()
