cmake_minimum_required(VERSION 3.21)

file(STRINGS include/mcnlo/core/version.hpp mcnlo_version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" mcnlo_version "${mcnlo_version_line}")
project(mcnlo VERSION ${mcnlo_version} DESCRIPTION "MC@NLO matching, header-only" LANGUAGES CXX)

option(MCNLO_BUILD_EXAMPLES "Build the mcnlo program and the examples" OFF)
option(MCNLO_BUILD_TESTS "Build the tests and benchmarks, and with them the examples" OFF)
option(MCNLO_BUILD_FUZZERS "With the tests, add the targets for libFuzzer" OFF)
option(MCNLO_NATIVE "Build the program, examples and tests for this processor" ON)
option(MCNLO_INSTALL "Add the rules for cmake --install and cpack" ${PROJECT_IS_TOP_LEVEL})

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(GSL REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(yaml-cpp REQUIRED)
# Its target has had a namespace only since yaml-cpp 0.8.
if(TARGET yaml-cpp::yaml-cpp)
    set(mcnlo_yaml yaml-cpp::yaml-cpp)
else()
    set(mcnlo_yaml yaml-cpp)
endif()

add_library(mcnlo INTERFACE)
add_library(mcnlo::mcnlo ALIAS mcnlo)
target_include_directories(mcnlo INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_compile_features(mcnlo INTERFACE cxx_std_20)
target_link_libraries(mcnlo INTERFACE
    Eigen3::Eigen GSL::gsl Threads::Threads ZLIB::ZLIB $<BUILD_INTERFACE:${mcnlo_yaml}>)

if(MCNLO_INSTALL)
    # Headers fit every architecture, so the package goes to share/ and not to lib/.
    set(package_folder share/cmake/mcnlo)
    include(CMakePackageConfigHelpers)
    write_basic_package_version_file(mcnloConfigVersion.cmake
        COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
    file(CONFIGURE OUTPUT mcnloConfig.cmake @ONLY CONTENT [=[
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 NO_MODULE)
find_dependency(GSL)
find_dependency(Threads)
find_dependency(ZLIB)
find_dependency(yaml-cpp)
if(NOT TARGET mcnlo::mcnlo)
    include("${CMAKE_CURRENT_LIST_DIR}/mcnloTargets.cmake")
    if(TARGET yaml-cpp::yaml-cpp)
        target_link_libraries(mcnlo::mcnlo INTERFACE yaml-cpp::yaml-cpp)
    else()
        target_link_libraries(mcnlo::mcnlo INTERFACE yaml-cpp)
    endif()
endif()
]=])
    install(TARGETS mcnlo EXPORT mcnloTargets INCLUDES DESTINATION include)
    install(EXPORT mcnloTargets NAMESPACE mcnlo:: DESTINATION ${package_folder})
    install(DIRECTORY include/mcnlo DESTINATION include)
    install(FILES "${PROJECT_BINARY_DIR}/mcnloConfig.cmake"
                  "${PROJECT_BINARY_DIR}/mcnloConfigVersion.cmake" DESTINATION ${package_folder})
    install(FILES LICENSE DESTINATION share/doc/mcnlo)

    if(PROJECT_IS_TOP_LEVEL)
        set(CPACK_GENERATOR TGZ)
        set(CPACK_PACKAGE_FILE_NAME mcnlo-${PROJECT_VERSION})
        set(CPACK_SOURCE_GENERATOR TGZ)
        set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/;/build/;/output/;_cache/;/__pycache__/")
        include(CPack)
    endif()
endif()

if(MCNLO_BUILD_EXAMPLES OR MCNLO_BUILD_TESTS)
    set(CMAKE_CXX_STANDARD 20)
    set(CMAKE_CXX_EXTENSIONS OFF)
    set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

    # A newer compiler's new warning must not stop a user's build.
    set(is_tested_compiler OFF)
    if("${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^(GNU 12|Clang 19)\\.")
        set(is_tested_compiler ON)
    endif()
    option(MCNLO_WERROR "Treat warnings in the project's programs as errors" ${is_tested_compiler})

    # Flags for the project's own programs. They never reach users of mcnlo::mcnlo.
    # Without a build type they are optimised, unless a target sets MCNLO_OPTIMISATION.
    set(level $<TARGET_PROPERTY:MCNLO_OPTIMISATION>)
    add_library(mcnlo_own_flags INTERFACE)
    target_link_libraries(mcnlo_own_flags INTERFACE mcnlo::mcnlo)
    target_compile_options(mcnlo_own_flags INTERFACE
        -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow
        $<$<CONFIG:>:$<IF:$<BOOL:${level}>,${level},-O2>>
        $<$<BOOL:${MCNLO_WERROR}>:-Werror>)
    if(MCNLO_NATIVE)
        include(CheckCXXCompilerFlag)
        # With AVX-512, GCC otherwise copies a pack in halves, and stalls when it reads the whole.
        foreach(flag -march=native -mprefer-vector-width=512)
            string(MAKE_C_IDENTIFIER MCNLO_HAS${flag} is_supported)
            check_cxx_compiler_flag(${flag} ${is_supported})
            if(${is_supported})
                target_compile_options(mcnlo_own_flags INTERFACE ${flag})
            endif()
        endforeach()
    endif()

    enable_testing()
    add_subdirectory(examples)
endif()

if(MCNLO_BUILD_TESTS)
    add_subdirectory(tests)
endif()
