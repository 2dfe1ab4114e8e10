find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(cnum ${sources})
target_link_libraries(cnum PRIVATE cnum_solver CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(options.cpp PROPERTIES COMPILE_DEFINITIONS
                            CNUM_VERSION="${PROJECT_VERSION}")
