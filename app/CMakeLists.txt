find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp checks/*.cpp cli/*.cpp output/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_layer(bb_app ${sources})
target_link_libraries(bb_app PUBLIC bb_flowgraph PRIVATE CLI11::CLI11)
target_compile_definitions(bb_app PUBLIC BEACONBENCH_VERSION="${PROJECT_VERSION}")

add_executable(beaconbench cli/main.cpp)
target_link_libraries(beaconbench PRIVATE bb_app)
