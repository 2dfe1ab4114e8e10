file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE formats verify/verify.cpp verify/read/*.cpp store/*.cpp)
file(GLOB_RECURSE reports report/*.cpp)
file(GLOB_RECURSE interface api/*.cpp)
list(REMOVE_ITEM sources ${formats} ${reports} ${interface})

add_library(cnum_cold OBJECT ${formats} ${reports} ${interface})
target_include_directories(cnum_cold SYSTEM PRIVATE ${BOOST_INCLUDE_DIR})
target_link_libraries(cnum_cold PRIVATE cnum_objects PkgConfig::Z3 nlohmann_json::nlohmann_json)
foreach(group formats reports interface)
  set_source_files_properties(${${group}} PROPERTIES UNITY_GROUP ${group})
endforeach()
build_quickly(cnum_cold)

add_library(cnum_solver STATIC ${sources} $<TARGET_OBJECTS:cnum_cold>)
target_include_directories(cnum_solver SYSTEM PRIVATE ${BOOST_INCLUDE_DIR})
target_link_libraries(cnum_solver PUBLIC cnum_objects PkgConfig::Z3
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_precompile_headers(cnum_solver PRIVATE ${common_headers} <z3++.h>)
