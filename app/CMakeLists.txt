find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(SQLiteCpp REQUIRED)
pkg_check_modules(PANGO REQUIRED IMPORTED_TARGET pangocairo)

add_layer(bb_app bench checks emulator history language model output plans plots radios receive record report
          transmit worksheets)
target_link_libraries(bb_app PUBLIC bb_flowgraph PRIVATE bb_radio tomlplusplus::tomlplusplus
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

add_layer(bb_cli cli)
target_link_libraries(bb_cli PUBLIC bb_app PRIVATE CLI11::CLI11)
# CLI11 is long to optimise, and runs once.
target_compile_options(bb_cli PRIVATE -O1)

add_program(beaconbench cli/main.cpp)
target_link_libraries(beaconbench PRIVATE bb_cli)
