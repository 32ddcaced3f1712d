# Installs mcnlo::compiled and the program, as they are built for MCNLO_ARCH.

set(targets mcnlo_compiled)
if(mcnlo_has_programs)
    list(APPEND targets mcnlo_program)
endif()

if(mcnlo_arch STREQUAL MCNLO_ARCH)
    install(TARGETS mcnlo_compiled EXPORT mcnloCompiledTargets ARCHIVE DESTINATION lib
        COMPONENT binaries)
    install(EXPORT mcnloCompiledTargets NAMESPACE mcnlo:: DESTINATION ${package_folder}
        COMPONENT binaries)
    if(mcnlo_has_programs)
        # It must still find libraries that come from a conda environment or from modules.
        set_target_properties(mcnlo_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
        if(MCNLO_PYTHIA8)
            set_target_properties(mcnlo_program PROPERTIES INSTALL_RPATH "$ORIGIN/../lib/mcnlo")
        endif()
        install(TARGETS mcnlo_program RUNTIME DESTINATION bin COMPONENT binaries)
    endif()
    return()
endif()

# This build is for this processor alone. Installing therefore makes a second one, with the same
# compiler, flags and libraries.
set(settings "")
get_cmake_property(names CACHE_VARIABLES)
foreach(name IN LISTS names)
    get_property(type CACHE ${name} PROPERTY TYPE)
    if(NOT type MATCHES "INTERNAL|STATIC")
        string(APPEND settings "set([[${name}]] [==[$CACHE{${name}}]==] CACHE STRING \"\" FORCE)\n")
    endif()
endforeach()
file(WRITE "${PROJECT_BINARY_DIR}/portable_settings.cmake" "${settings}")

string(CONFIGURE [=[
set(folder [[@PROJECT_BINARY_DIR@/for_install]])
message(STATUS "Building mcnlo for -march=@MCNLO_ARCH@, so that it runs on other nodes too")
execute_process(COMMAND_ERROR_IS_FATAL ANY OUTPUT_QUIET COMMAND [[@CMAKE_COMMAND@]]
    -S [[@PROJECT_SOURCE_DIR@]] -B "${folder}" -G [[@CMAKE_GENERATOR@]]
    -C [[@PROJECT_BINARY_DIR@/portable_settings.cmake]] -DMCNLO_NATIVE=OFF
    -DMCNLO_BUILD_TESTS=OFF -DMCNLO_BUILD_EXAMPLES=@mcnlo_has_programs@)
execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND [[@CMAKE_COMMAND@]]
    --build "${folder}" --config "${CMAKE_INSTALL_CONFIG_NAME}" --target @targets@)
set(CMAKE_INSTALL_COMPONENT binaries)
include("${folder}/cmake_install.cmake")
unset(CMAKE_INSTALL_COMPONENT)
]=] code @ONLY)
install(CODE "${code}")
