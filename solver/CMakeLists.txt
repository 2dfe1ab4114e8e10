file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(cnum_solver STATIC ${sources})
target_link_libraries(cnum_solver PUBLIC cnum_objects)
