# The target mcnlo_pythia8, if MCNLO_PYTHIA8 names an installation of Pythia.

set(MCNLO_PYTHIA8 "" CACHE PATH "The prefix of Pythia 8.310 or later, to build the program with it")
if(NOT MCNLO_PYTHIA8)
    return()
endif()

set(library libpythia8${CMAKE_SHARED_LIBRARY_SUFFIX})
set(libraries "${MCNLO_PYTHIA8}/lib")
if(EXISTS "${MCNLO_PYTHIA8}/lib64/${library}")
    set(libraries "${MCNLO_PYTHIA8}/lib64")
endif()
set(headers "${MCNLO_PYTHIA8}/include")
set(data "${MCNLO_PYTHIA8}/share/Pythia8/xmldoc")
foreach(needed "${headers}/Pythia8/Pythia.h" "${libraries}/${library}" "${data}/Index.xml")
    if(NOT EXISTS "${needed}")
        message(FATAL_ERROR "MCNLO_PYTHIA8 must be Pythia's prefix, but there is no ${needed}")
    endif()
endforeach()

# The prefix may hold another HepMC3 or FastJet than the build's, so it is seen only through links.
set(view "${PROJECT_BINARY_DIR}/pythia8_links")
file(REMOVE_RECURSE "${view}")
file(MAKE_DIRECTORY "${view}/include" "${view}/lib")
foreach(folder Pythia8 Pythia8Plugins)
    file(CREATE_LINK "${headers}/${folder}" "${view}/include/${folder}" SYMBOLIC)
endforeach()
set(linked "${libraries}/${library}")
if(EXISTS "${MCNLO_PYTHIA8}/conda-meta")
    # Conda's Pythia needs conda's newer libstdc++, which also serves the system's libraries.
    file(GLOB names RELATIVE "${libraries}" "${libraries}/libpythia8*.so" "${libraries}/${library}"
        "${libraries}/libLHAPDF.so*" "${libraries}/libstdc++.so.6" "${libraries}/libgcc_s.so.1")
    foreach(name IN LISTS names)
        file(CREATE_LINK "${libraries}/${name}" "${view}/lib/${name}" SYMBOLIC)
    endforeach()
    file(GLOB linked "${view}/lib/${library}" "${view}/lib/libstdc++.so.6")
    if(MCNLO_INSTALL)
        install(DIRECTORY "${view}/lib/" DESTINATION lib/mcnlo COMPONENT binaries)
    endif()
endif()

add_library(mcnlo_pythia8 INTERFACE)
target_include_directories(mcnlo_pythia8 SYSTEM INTERFACE "${view}/include")
target_link_libraries(mcnlo_pythia8 INTERFACE ${linked} ${CMAKE_DL_LIBS})
target_compile_definitions(mcnlo_pythia8 INTERFACE "MCNLO_PYTHIA8_DATA=\"${data}\"")

add_executable(example_in_process EXCLUDE_FROM_ALL "${CMAKE_CURRENT_LIST_DIR}/in_process.cpp")
target_link_libraries(example_in_process PRIVATE mcnlo_own_compiled mcnlo_pythia8)
set_target_properties(example_in_process PROPERTIES MCNLO_OPTIMISATION -O0)
