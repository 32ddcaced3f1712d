cmake_minimum_required(VERSION 3.20)
project(mcnlo VERSION 1.0.0 DESCRIPTION "MC@NLO matching, header-only" LANGUAGES CXX)

option(MCNLO_BUILD_EXAMPLES "Build the mcnlo program and the examples" OFF)
option(MCNLO_BUILD_TESTS "Build the tests and benchmarks, and with them the examples" OFF)
option(MCNLO_NATIVE "Build the program, examples and tests for this processor" ON)

find_package(GSL REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(yaml-cpp REQUIRED)

add_library(mcnlo INTERFACE)
add_library(mcnlo::mcnlo ALIAS mcnlo)
target_include_directories(mcnlo INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(mcnlo INTERFACE cxx_std_20)
target_link_libraries(mcnlo INTERFACE GSL::gsl Threads::Threads ZLIB::ZLIB
                      $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

if(MCNLO_BUILD_EXAMPLES OR MCNLO_BUILD_TESTS)
    set(CMAKE_CXX_STANDARD 20)
    set(CMAKE_CXX_EXTENSIONS OFF)
    set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

    # Flags for the project's own programs. They never reach users of mcnlo::mcnlo.
    add_library(mcnlo_own_flags INTERFACE)
    target_link_libraries(mcnlo_own_flags INTERFACE mcnlo::mcnlo)
    target_compile_options(mcnlo_own_flags INTERFACE
        -O2 -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow -Werror
        $<$<BOOL:${MCNLO_NATIVE}>:-march=native>)

    add_subdirectory(examples)
endif()

if(MCNLO_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
