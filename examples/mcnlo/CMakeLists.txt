find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(mcnlo_precompiled OBJECT "${CMAKE_CURRENT_BINARY_DIR}/empty.cpp")
target_link_libraries(mcnlo_precompiled PRIVATE mcnlo_own_compiled)
target_precompile_headers(mcnlo_precompiled PRIVATE
    <algorithm> <array> <charconv> <chrono> <cmath> <condition_variable> <filesystem> <fstream>
    <functional> <iostream> <map> <memory> <mutex> <numeric> <optional> <random> <ranges> <set>
    <span> <sstream> <string> <thread> <variant> <vector>)

# The tests link this too.
add_library(mcnlo_processes STATIC processes.cpp)
target_include_directories(mcnlo_processes PUBLIC ..)
target_link_libraries(mcnlo_processes PUBLIC mcnlo_own_compiled)
target_precompile_headers(mcnlo_processes REUSE_FROM mcnlo_precompiled)

# Code that runs once, with libraries that are slow to optimise.
set(front_end card.cpp command.cpp command_line.cpp json.cpp options.cpp pdf_sets.cpp
    physics_options.cpp progress.cpp sample_options.cpp signals.cpp)
add_library(mcnlo_front_end STATIC ${front_end})
target_include_directories(mcnlo_front_end PUBLIC ..)
target_link_libraries(mcnlo_front_end PUBLIC mcnlo_own_compiled
    PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
set_target_properties(mcnlo_front_end PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    MCNLO_OPTIMISATION -O0)
set_source_files_properties(card.cpp command.cpp options.cpp pdf_sets.cpp physics_options.cpp
    progress.cpp sample_options.cpp signals.cpp PROPERTIES UNITY_GROUP options)

# The check must itself run on any processor, and before the sanitizers have started.
add_library(mcnlo_processor_check OBJECT processor_check.cpp)
target_include_directories(mcnlo_processor_check PRIVATE ..)
check_cxx_compiler_flag(-march=x86-64 MCNLO_HAS_X86_64)
if(MCNLO_HAS_X86_64)
    target_compile_options(mcnlo_processor_check PRIVATE -march=x86-64
        -mno-sse3 -mno-bmi -mno-bmi2 -mno-lzcnt -mno-movbe -mno-popcnt -fno-sanitize=all -fno-lto)
endif()

# Pythia stays in one file, so that adding it to a build compiles nothing else again.
if(TARGET mcnlo_pythia8)
    add_library(mcnlo_pythia_sink OBJECT pythia/present.cpp)
    target_link_libraries(mcnlo_pythia_sink PRIVATE mcnlo_pythia8)
    set_target_properties(mcnlo_pythia_sink PROPERTIES MCNLO_OPTIMISATION -O1)
else()
    add_library(mcnlo_pythia_sink OBJECT pythia/absent.cpp)
    target_precompile_headers(mcnlo_pythia_sink REUSE_FROM mcnlo_precompiled)
endif()
target_include_directories(mcnlo_pythia_sink PRIVATE ..)
target_link_libraries(mcnlo_pythia_sink PRIVATE mcnlo_own_compiled mcnlo_opt_in)

# Each command registers itself, so a new file here is all that a new command needs.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
list(REMOVE_ITEM sources ${front_end} processes.cpp processor_check.cpp)
add_executable(mcnlo_program ${sources})
set_target_properties(mcnlo_program PROPERTIES OUTPUT_NAME mcnlo UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
# These share the generator, which is then compiled once.
set_source_files_properties(damping.cpp fixed_order_command.cpp generate.cpp integrate.cpp
    integration.cpp physics.cpp physics_warnings.cpp effect.cpp decay_options.cpp jet_processes.cpp
    PROPERTIES UNITY_GROUP generator)
# And these the readers and writers.
set_source_files_properties(analyse_command.cpp histogram_output.cpp main.cpp merge.cpp
    pythia_job.cpp shower_command.cpp PROPERTIES UNITY_GROUP files)
set_source_files_properties(instruction_sets.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
# The linker keeps the first copy of an inline function, so the optimised code comes first.
target_link_libraries(mcnlo_program PRIVATE
    mcnlo_processor_check mcnlo_processes mcnlo::compiled mcnlo_front_end mcnlo_pythia_sink
    mcnlo_opt_in)
target_precompile_headers(mcnlo_program REUSE_FROM mcnlo_precompiled)
