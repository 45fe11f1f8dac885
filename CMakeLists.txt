cmake_minimum_required(VERSION 3.25)

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

project(BeaconBench VERSION 0.1.0 LANGUAGES C CXX)

option(BEACONBENCH_WERROR "Treat compiler warnings as errors" OFF)
set(BEACONBENCH_SANITIZE "" CACHE STRING "What to give -fsanitize=, such as address,undefined")
option(BUILD_TESTING "Build the tests and benchmarks" ON)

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
# tested std::optional for uninitialised.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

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

# A layer's library. Its include root holds a link to its own folder and nothing else, so a file
# can include only the layers that its library links.
function(add_layer target)
  add_library(${target} STATIC ${ARGN})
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
# Python cannot load a sanitized module.
if(NOT BEACONBENCH_SANITIZE)
  add_subdirectory(app/gnuradio)
  add_subdirectory(app/packaging)
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
