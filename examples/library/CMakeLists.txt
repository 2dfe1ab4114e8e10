cmake_minimum_required(VERSION 3.20)
project(widths LANGUAGES CXX)

find_package(cnum REQUIRED)
add_executable(widths widths.cpp)
target_link_libraries(widths PRIVATE cnum::cnum)
