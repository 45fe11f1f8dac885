# The signal library and its tests, without GNU Radio, Qt or a driver. scripts/test-arm64 builds and runs this.
cmake_minimum_required(VERSION 3.25)
project(BeaconBenchSignals LANGUAGES CXX)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
include_directories(${root})
# In a section of their own, so that the script can find the loops and look at their instructions.
add_compile_definitions([[BB_VECTORISED=__attribute__((noinline,section("hot_loops")))]] NDEBUG)
add_compile_options(-Wno-psabi -Wno-subobject-linkage)

foreach(folder base ais coding dsc dsp fgb homer messages sgb small_craft stream)
  file(GLOB sources CONFIGURE_DEPENDS ${root}/blocks/${folder}/*.cpp)
  add_library(${folder} OBJECT ${sources})
  list(APPEND signals ${folder})
endforeach()
set(sources chamber/flaws.cpp clipping.cpp input_error.cpp radio/models.cpp sample_format.cpp standing_run.cpp text.cpp)
list(TRANSFORM sources PREPEND ${root}/hw/)
add_library(samples OBJECT ${sources})
set_target_properties(samples PROPERTIES UNITY_BUILD OFF)
foreach(target IN LISTS signals ITEMS samples)
  target_compile_options(${target} PRIVATE -O3 -fcx-limited-range -fno-math-errno -fno-trapping-math)
endforeach()

file(GLOB tests CONFIGURE_DEPENDS ${root}/tests/blocks/*.cpp)
# These read recordings, or explain messages, through the application.
list(FILTER tests EXCLUDE REGEX "(amsa_kits|homer_receiver|rough_recordings)_test")
set(support bench files loudspeaker modelled_radio quirks trials)
list(TRANSFORM support REPLACE ".+" "${root}/tests/support/\\0.cpp")
add_library(support OBJECT ${support} ${root}/app/emulator/scene.cpp ${root}/app/model/radio_error.cpp)
target_compile_options(support PRIVATE -O2)

add_executable(test_signals ${tests})
target_compile_options(test_signals PRIVATE -O1)
target_link_libraries(test_signals PRIVATE ${signals} samples support gmock_main gmock gtest rapidcheck volk fftw3f fmt)
