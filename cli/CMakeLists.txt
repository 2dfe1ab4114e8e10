find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(cnum ${sources})
target_link_libraries(cnum PRIVATE cnum_solver CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(cnum PRIVATE CNUM_VERSION="${PROJECT_VERSION}")
target_precompile_headers(cnum PRIVATE ${common_headers} <filesystem> <nlohmann/json.hpp>)
# No search runs here, and optimizing the JSON and option templates is slow.
target_compile_options(cnum PRIVATE $<$<CONFIG:Release>:-Og>)
