find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(SQLiteCpp REQUIRED)
pkg_check_modules(PANGO REQUIRED IMPORTED_TARGET pangocairo)

file(GLOB sources CONFIGURE_DEPENDS *.cpp checks/*.cpp cli/*.cpp emulator/*.cpp history/*.cpp
     language/*.cpp live/*.cpp output/*.cpp plots/*.cpp report/*.cpp worksheets/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_layer(bb_app ${sources})
target_link_libraries(bb_app PUBLIC bb_flowgraph PRIVATE bb_radio CLI11::CLI11 tomlplusplus::tomlplusplus
                      nlohmann_json::nlohmann_json SQLiteCpp PkgConfig::PANGO)
target_compile_definitions(bb_app PUBLIC BEACONBENCH_VERSION="${PROJECT_VERSION}")

# Presets and translations are compiled in, so that the program needs no files beside it. In `row`, <name> and
# <text> stand for each file's.
function(compile_in folder output row)
  file(GLOB names RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${folder} CONFIGURE_DEPENDS ${folder}/*.toml)
  list(TRANSFORM names REPLACE "\\.toml$" "")
  list(SORT names)
  foreach(name IN LISTS names)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name}.toml)
    file(READ ${folder}/${name}.toml text)
    string(REPLACE <name> "\"${name}\"" line "${row}")
    string(REPLACE <text> "R\"toml(${text})toml\"" line "${line}")
    string(APPEND rows "${line},\n")
  endforeach()
  file(CONFIGURE OUTPUT generated/${output} CONTENT "@rows@" @ONLY)
endfunction()
compile_in(emulator/presets presets.inc "{<name>, <text>}")
compile_in(language/ja japanese.inc <text>)
target_include_directories(bb_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_executable(beaconbench cli/main.cpp)
target_link_libraries(beaconbench PRIVATE bb_app)
