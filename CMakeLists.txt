cmake_minimum_required(VERSION 3.25)

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

project(BeaconBench VERSION 0.1.0 LANGUAGES C CXX)

option(BEACONBENCH_WERROR "Treat compiler warnings as errors" OFF)
set(BEACONBENCH_SANITIZE "" CACHE STRING "What to give -fsanitize=, such as address,undefined")
option(BUILD_TESTING "Build the tests and benchmarks" OFF)
option(BEACONBENCH_PYTHON "Build the GNU Radio module for Python" OFF)
set(BEACONBENCH_BATCH_SIZE 12 CACHE STRING "How many source files of a folder are compiled as one, at most")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The chamber is a shared library made from the static ones.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${BEACONBENCH_WERROR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# Designated initialisers leave members at their defaults on purpose, and g++ 12 takes the value of a
# tested std::optional for uninitialised. It takes every file of a batch for a header.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)

# Marks a loop that VOLK has no fit kernel for, to be compiled for each level of x86-64 and chosen at run time.
# The choosing runs before a sanitizer has started.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64 AND NOT BEACONBENCH_SANITIZE MATCHES "thread|fuzzer")
  set(clones [[__attribute__((target_clones("arch=x86-64-v4","arch=x86-64-v3","default")))]])
endif()
add_compile_definitions("BB_VECTORISED=${clones}")

if(BEACONBENCH_SANITIZE)
  add_compile_options(-fsanitize=${BEACONBENCH_SANITIZE} -fno-sanitize-recover=all -g1 -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${BEACONBENCH_SANITIZE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Volk REQUIRED)
find_package(Gnuradio 3.10 REQUIRED)

# Sets `result` to sources that each include a batch of the files given, or of a folder's files other than
# main.cpp, module.cpp and those in `unbatched`. Most of the time that a small file takes goes on its headers, which a
# batch reads once.
# CMake's own unity files hold absolute paths, which would miss ccache's entries from another clone.
function(batches_of result)
  set(sources)
  foreach(item IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH item NORMALIZE)
    if(IS_DIRECTORY ${item})
      file(GLOB files RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${item}/*.cpp)
      list(FILTER files EXCLUDE REGEX "/(main|module)\\.cpp$")
      list(REMOVE_ITEM files "" ${unbatched})
    else()
      file(RELATIVE_PATH files ${PROJECT_SOURCE_DIR} ${item})
    endif()
    file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${item})
    string(MAKE_C_IDENTIFIER ${name} name)
    list(LENGTH files count)
    math(EXPR parts "(${count} + ${BEACONBENCH_BATCH_SIZE} - 1) / ${BEACONBENCH_BATCH_SIZE}")
    foreach(part RANGE 1 ${parts})
      math(EXPR first "${count} * (${part} - 1) / ${parts}")
      math(EXPR size "${count} * ${part} / ${parts} - ${first}")
      list(SUBLIST files ${first} ${size} lines)
      list(TRANSFORM lines REPLACE ".+" "#include \"\\0\"\n")
      string(JOIN "" text ${lines})
      file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/batches/${name}_${part}.cpp CONTENT "@text@" @ONLY)
      list(APPEND sources ${PROJECT_BINARY_DIR}/batches/${name}_${part}.cpp)
    endforeach()
  endforeach()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# The optimiser takes a third of the build's time, and is worth it only where samples or events are many.
function(set_optimisation level)
  batches_of(sources ${ARGN})
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS ${level})
endfunction()

function(add_program target)
  batches_of(sources ${ARGN})
  add_executable(${target} ${sources})
endfunction()

# A layer's library, from these folders. Its include root holds a link to its own folder and nothing else, so a
# file can include only the layers that its library links.
function(add_layer target)
  batches_of(sources ${ARGN})
  add_library(${target} STATIC ${sources})
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME layer)
  set(root ${PROJECT_BINARY_DIR}/include/${layer})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${layer} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${root})
endfunction()

add_subdirectory(blocks)
add_subdirectory(hw)
add_subdirectory(flowgraph)
add_subdirectory(app)
add_subdirectory(ui)
add_dependencies(beaconbench ChamberSupport)
add_dependencies(beaconbench-gui ChamberSupport)
if(BEACONBENCH_PYTHON)
  add_subdirectory(app/gnuradio)
endif()
add_subdirectory(app/packaging)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
