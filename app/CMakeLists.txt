find_package(Boost REQUIRED COMPONENTS locale)
find_package(CLI11 REQUIRED)
find_program(MSGFMT msgfmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(SQLiteCpp REQUIRED)
pkg_check_modules(PANGO REQUIRED IMPORTED_TARGET pangocairo)

add_layer(bb_app bench campaigns checks emulator history language model output plans plots radios receive record report
          transmit worksheets)
set_optimisation(-O1 bench campaigns checks history language output plans plots radios record report worksheets)
target_link_libraries(bb_app PUBLIC bb_flowgraph PRIVATE bb_radio tomlplusplus::tomlplusplus
                      nlohmann_json::nlohmann_json SQLiteCpp PkgConfig::PANGO Boost::locale)
target_compile_definitions(bb_app PUBLIC BEACONBENCH_VERSION="${PROJECT_VERSION}")

# Presets, campaigns and translations are compiled in, so that the program needs no files beside it: a row for each file, of
# its name and its bytes.
function(compile_in pattern output)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  list(TRANSFORM files REPLACE "\\.[a-z]+$" "")
  list(SORT files)
  cmake_path(GET pattern EXTENSION ending)
  foreach(stem IN LISTS files)
    cmake_path(GET stem FILENAME name)
    set(file ${stem}${ending})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    if(ending STREQUAL .po)
      set(file ${CMAKE_CURRENT_BINARY_DIR}/${name}.mo)
      execute_process(COMMAND ${MSGFMT} --check-header --output-file=${file} ${stem}.po COMMAND_ERROR_IS_FATAL ANY)
    endif()
    file(READ ${file} bytes HEX)
    string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
    string(APPEND rows "{\"${name}\", \"${bytes}\"sv},\n")
  endforeach()
  file(CONFIGURE OUTPUT generated/${output} CONTENT "@rows@" @ONLY)
endfunction()
compile_in(emulator/presets/*.toml presets.inc)
compile_in(campaigns/shipped/*.toml campaigns.inc)
compile_in(language/*.po languages.inc)
target_include_directories(bb_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_layer(bb_cli cli)
target_link_libraries(bb_cli PUBLIC bb_app PRIVATE CLI11::CLI11)
# CLI11 is long to optimise, and runs once.
target_compile_options(bb_cli PRIVATE -Og)

add_program(beaconbench cli/main.cpp)
target_link_libraries(beaconbench PRIVATE bb_cli)
