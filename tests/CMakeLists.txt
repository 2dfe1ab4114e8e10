find_package(doctest REQUIRED)

# Object libraries: a test inside a static library might never register.
add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)

# One executable for each folder that mirrors a part of the source.
foreach(part objects solver cli)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${part}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(${part}_tests ${sources})
  target_compile_definitions(${part}_tests PRIVATE CNUM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${part}_tests PRIVATE test_main nlohmann_json::nlohmann_json
                        $<IF:$<STREQUAL:${part},objects>,cnum_objects,cnum_solver>)
  add_test(NAME ${part} COMMAND ${part}_tests)
  # doctest exits with 0 when it ran nothing.
  set_tests_properties(${part} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()
