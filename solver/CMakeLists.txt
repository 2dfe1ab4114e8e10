file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(cnum_solver STATIC ${sources})
target_include_directories(cnum_solver SYSTEM PRIVATE ${BOOST_INCLUDE_DIR})
target_link_libraries(cnum_solver PUBLIC cnum_objects PkgConfig::Z3
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_precompile_headers(cnum_solver PRIVATE ${common_headers} <z3++.h>)
# No search runs in these, and optimizing the JSON templates is slow. Clang refuses a precompiled
# header that was made at another level.
file(GLOB_RECURSE reports verify/verify.cpp verify/read/*.cpp store/*.cpp report/*.cpp api/*.cpp)
set_source_files_properties(${reports} PROPERTIES
                            COMPILE_OPTIONS $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-Og>)
