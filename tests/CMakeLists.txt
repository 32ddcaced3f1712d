find_package(Catch2 REQUIRED)
find_package(benchmark)

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH beside_checkout)
set(MCNLO_DATA_DIR "${beside_checkout}/shared/data"
    CACHE PATH "Public PDF sets (lhapdf/) and event files (lhe/). Tests on them are skipped without.")

add_library(mcnlo_test_flags INTERFACE)
target_include_directories(mcnlo_test_flags INTERFACE .)
target_link_libraries(mcnlo_test_flags INTERFACE mcnlo_processes mcnlo_opt_in)
target_compile_definitions(mcnlo_test_flags INTERFACE
    MCNLO_SOURCE_DIR="${PROJECT_SOURCE_DIR}" MCNLO_DATA_DIR="${MCNLO_DATA_DIR}")

add_library(mcnlo_test_main STATIC support/catch_main.cpp)
target_include_directories(mcnlo_test_main PRIVATE .)
target_link_libraries(mcnlo_test_main PUBLIC Catch2::Catch2)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
    set(even_if_none --allow-running-no-tests)
endif()

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(mcnlo_test_precompiled OBJECT "${CMAKE_CURRENT_BINARY_DIR}/empty.cpp")
target_link_libraries(mcnlo_test_precompiled PRIVATE mcnlo_test_flags Catch2::Catch2)
get_target_property(standard_headers mcnlo_precompiled PRECOMPILE_HEADERS)
target_precompile_headers(mcnlo_test_precompiled PRIVATE ${standard_headers} support/catch.hpp)

# One translation unit a folder, so that the headers' code is compiled once for all its tests.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*_test.cpp)
foreach(source IN LISTS test_sources)
    cmake_path(GET source PARENT_PATH folder)
    if(NOT TARGET ${folder}_tests)
        add_executable(${folder}_tests)
        set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
        target_link_libraries(${folder}_tests PRIVATE mcnlo_test_flags mcnlo_test_main)
        target_precompile_headers(${folder}_tests REUSE_FROM mcnlo_test_precompiled)
        add_test(NAME ${folder}_validation CONFIGURATIONS Validation
                 COMMAND ${folder}_tests [validation] ${even_if_none})
        set_tests_properties(${folder}_validation PROPERTIES TIMEOUT 14400 SKIP_RETURN_CODE 77)
    endif()
    target_sources(${folder}_tests PRIVATE ${source})

    # ctest has an entry for each file, such as pdf/density. It is skipped if one of its tests
    # lacked data, or if all of them are left to tests/validate.
    cmake_path(GET source STEM stem)
    string(REGEX REPLACE "_test$" "" name ${folder}/${stem})
    add_test(NAME ${name} COMMAND ${folder}_tests --filenames-as-tags "[#${stem}]~[.]")
    set_tests_properties(${name} PROPERTIES
        SKIP_RETURN_CODE 77 SKIP_REGULAR_EXPRESSION "No test cases matched")
endforeach()

# Tools that the Python tests call.
file(GLOB tools CONFIGURE_DEPENDS pythia8/*.cpp)
list(FILTER tools EXCLUDE REGEX "_test\\.cpp$")
foreach(source IN LISTS tools)
    cmake_path(GET source STEM name)
    add_executable(${name} "${source}")
    target_link_libraries(${name} PRIVATE mcnlo_test_flags)
    target_precompile_headers(${name} REUSE_FROM mcnlo_precompiled)
endforeach()

# Programs that were written for release 1.0.0 are built as then: header-only, with no path to
# Eigen and no flags. Without optimisation they compile in half the time.
file(GLOB release_programs compatibility/1.0.0/programs/*.cpp)
foreach(source IN LISTS release_programs)
    cmake_path(GET source STEM name)
    add_executable(release_${name} "${source}")
    target_include_directories(release_${name} PRIVATE "${PROJECT_SOURCE_DIR}/include")
    target_include_directories(release_${name} SYSTEM PRIVATE
        "${HepMC3_INCLUDE_DIR}" "${fastjet_INCLUDE_DIR}")
    target_link_libraries(release_${name} PRIVATE GSL::gsl Threads::Threads ZLIB::ZLIB ${mcnlo_yaml}
        "${HepMC3_LIBRARY}" "${fastjet_LIBRARY}")
    # The Python tests call print_file.
    if(NOT name STREQUAL print_file)
        set(scratch "${CMAKE_CURRENT_BINARY_DIR}/scratch/${name}")
        file(MAKE_DIRECTORY "${scratch}")
        add_test(NAME compatibility/${name} COMMAND release_${name} WORKING_DIRECTORY "${scratch}")
    endif()
endforeach()

file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*_benchmark.cpp)
if(benchmark_FOUND AND benchmarks)
    add_executable(mcnlo_benchmarks EXCLUDE_FROM_ALL ${benchmarks})
    set_target_properties(mcnlo_benchmarks PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(mcnlo_benchmarks PRIVATE mcnlo_test_flags benchmark::benchmark_main)
endif()

file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/include"
     "${PROJECT_SOURCE_DIR}/include/*.hpp")
# These need Pythia, and tests/ecosystem compiles them.
list(FILTER headers EXCLUDE REGEX "^mcnlo/io/.*pythia8_")

# Each header compiles alone. The *-inl.hpp files have their own turn, and need not be read again
# for each header that would bring them along.
foreach(target mcnlo_headers mcnlo_detail_headers)
    add_library(${target} OBJECT EXCLUDE_FROM_ALL)
    target_compile_definitions(${target} PRIVATE MCNLO_COMPILED)
    set_target_properties(${target} PROPERTIES MCNLO_OPTIMISATION -O0)
    target_link_libraries(${target} PRIVATE mcnlo_opt_in)
endforeach()
set(every_include "")
foreach(header IN LISTS headers)
    file(CONFIGURE OUTPUT headers/${header}.cpp CONTENT "#include \"${header}\"\n")
    set(target mcnlo_headers)
    if(header MATCHES "/detail/")
        set(target mcnlo_detail_headers)
    endif()
    target_sources(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/headers/${header}.cpp")
    string(APPEND every_include "#include \"${header}\"\n")
    if(header MATCHES "-inl\\.hpp$")
        set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/headers/${header}.cpp"
            PROPERTIES COMPILE_OPTIONS -UMCNLO_COMPILED)
    endif()
endforeach()

# Two translation units that include every header link together: all definitions are inline.
# The one object is linked twice, so that it is compiled once.
file(CONFIGURE OUTPUT every_header.cpp CONTENT "${every_include}")
file(CONFIGURE OUTPUT link_main.cpp CONTENT "int main() {}\n")
add_library(mcnlo_every_header OBJECT "${CMAKE_CURRENT_BINARY_DIR}/every_header.cpp")
target_link_libraries(mcnlo_every_header PRIVATE mcnlo_opt_in)
add_custom_command(OUTPUT every_header_again.o DEPENDS $<TARGET_OBJECTS:mcnlo_every_header>
    COMMAND "${CMAKE_COMMAND}" -E copy $<TARGET_OBJECTS:mcnlo_every_header> every_header_again.o
    VERBATIM)
add_executable(two_units "${CMAKE_CURRENT_BINARY_DIR}/link_main.cpp" every_header_again.o)
target_link_libraries(two_units PRIVATE mcnlo_every_header mcnlo_opt_in)
add_test(NAME two_units COMMAND two_units)

if(MCNLO_BUILD_FUZZERS)
    add_subdirectory(fuzz)
endif()
