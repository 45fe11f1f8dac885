find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(SQLiteCpp REQUIRED)
pkg_check_modules(PANGO REQUIRED IMPORTED_TARGET pangocairo)

file(GLOB sources CONFIGURE_DEPENDS *.cpp checks/*.cpp cli/*.cpp emulator/*.cpp history/*.cpp live/*.cpp
     output/*.cpp plots/*.cpp report/*.cpp worksheets/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_layer(bb_app ${sources})
target_link_libraries(bb_app PUBLIC bb_flowgraph PRIVATE bb_radio CLI11::CLI11 tomlplusplus::tomlplusplus
                      nlohmann_json::nlohmann_json SQLiteCpp PkgConfig::PANGO)
target_compile_definitions(bb_app PUBLIC BEACONBENCH_VERSION="${PROJECT_VERSION}")

# The presets are compiled in, so that the program needs no files beside it.
file(GLOB presets CONFIGURE_DEPENDS emulator/presets/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${presets})
list(TRANSFORM presets REPLACE "^.*/|\\.toml$" "")
list(SORT presets)
set(rows "")
foreach(name IN LISTS presets)
  file(READ emulator/presets/${name}.toml text)
  string(APPEND rows "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(CONFIGURE OUTPUT generated/presets.inc CONTENT "@rows@" @ONLY)
target_include_directories(bb_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_executable(beaconbench cli/main.cpp)
target_link_libraries(beaconbench PRIVATE bb_app)
