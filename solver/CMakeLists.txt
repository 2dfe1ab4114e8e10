file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(cnum_solver STATIC ${sources})
target_include_directories(cnum_solver SYSTEM PRIVATE ${BOOST_INCLUDE_DIR})
target_link_libraries(cnum_solver PUBLIC cnum_objects
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
