cmake_minimum_required(VERSION 3.21)
project(top_events CXX)

find_package(mcnlo 1.1 REQUIRED)

add_executable(top_events top_events.cpp)
target_link_libraries(top_events PRIVATE mcnlo::mcnlo)
