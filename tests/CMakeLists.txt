find_package(doctest REQUIRED)

# Object libraries: a test inside a static library might never register.
add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)

# One executable for each folder that mirrors a part of the source.
foreach(part objects solver cli)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${part}/*.cpp)
  add_executable(${part}_tests ${sources})
  target_compile_definitions(${part}_tests PRIVATE CNUM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${part}_tests PRIVATE test_main)
  target_include_directories(${part}_tests PRIVATE ${PROJECT_SOURCE_DIR})
  add_test(NAME ${part} COMMAND ${part}_tests)
  # doctest exits with 0 when it ran nothing.
  set_tests_properties(${part} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()

target_link_libraries(objects_tests PRIVATE cnum_objects)
target_link_libraries(solver_tests PRIVATE cnum_solver)
target_link_libraries(cli_tests PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(cli_tests PRIVATE CNUM_BINARY="$<TARGET_FILE:cnum>")
add_dependencies(cli_tests cnum)
