find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

add_layer(bb_test_support support)
target_link_libraries(bb_test_support PUBLIC bb_cli bb_chamber)


# GNU Radio writes under HOME. The fixed seed makes RapidCheck repeatable. The allocator keeps its large
# blocks, which would otherwise be mapped afresh for each burst.
set(home ${CMAKE_CURRENT_BINARY_DIR}/home)
file(MAKE_DIRECTORY ${home})
set(BEACONBENCH_TEST_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH "Reference recordings and vectors")
cmake_path(NORMAL_PATH BEACONBENCH_TEST_DATA)
if(BEACONBENCH_SANITIZE)
  set(timeout 3600)
else()
  set(timeout 600)
endif()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/environment.cmake "
foreach(test IN LISTS blocks_list hw_list flowgraph_list app_list end_to_end_list installed_list live_list ui_list)
  set_tests_properties(\${test} PROPERTIES TIMEOUT ${timeout} ENVIRONMENT
    \"HOME=${home};XDG_RUNTIME_DIR=${home};RC_PARAMS=seed=406;GLIBC_TUNABLES=glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=67108864;QT_QPA_PLATFORM=offscreen;BEACONBENCH_TEST_DATA=${BEACONBENCH_TEST_DATA};BEACONBENCH_KEPT_DATA=${CMAKE_CURRENT_SOURCE_DIR}/data\")
endforeach()
set_tests_properties(\${live_list} \${ui_list} PROPERTIES LABELS live)
# The longest start first, so that none is left to run alone at the end.
set(long \${ui_list} \${live_list} \${end_to_end_list})
list(FILTER long INCLUDE REGEX \"WholeDemo|WholeInterleave|EveryCommand|ActivePlan|ThePresetAnswers|TheComputersClock|OneB200Keeps|AB200Finds\")
set_tests_properties(\${long} PROPERTIES COST 100)
# Only these wait on the wall clock, and so must have the machine to themselves.
list(FILTER live_list INCLUDE REGEX ^RealTime)
set_tests_properties(\${live_list} PROPERTIES RUN_SERIAL ON LABELS real-time)")

function(add_suite folder)
  add_program(test_${folder} ${folder})
  target_link_libraries(test_${folder} PRIVATE bb_test_support GTest::gmock_main ${ARGN})
  # GoogleTest's macros hold an `else`.
  target_compile_options(test_${folder} PRIVATE -O1 -Wno-dangling-else)
  gtest_discover_tests(test_${folder} TEST_LIST ${folder}_list NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)
endfunction()

add_program(beaconbench-benchmark benchmarks/main.cpp)
target_link_libraries(beaconbench-benchmark PRIVATE bb_test_support)

add_program(beaconbench-noise-benchmark benchmarks/noise.cpp)
target_link_libraries(beaconbench-noise-benchmark PRIVATE bb_test_support)

add_program(beaconbench-radio-benchmark benchmarks/radios.cpp)
target_link_libraries(beaconbench-radio-benchmark PRIVATE bb_test_support)

add_program(beaconbench-program-benchmark benchmarks/program.cpp)
target_link_libraries(beaconbench-program-benchmark PRIVATE bb_test_support)
target_compile_definitions(beaconbench-program-benchmark PRIVATE BEACONBENCH_PROGRAM="$<TARGET_FILE:beaconbench>")
add_dependencies(beaconbench-program-benchmark beaconbench ChamberSupport)

batches_of(sources fuzz/entry.cpp)
add_library(fuzz_entry OBJECT ${sources})
target_link_libraries(fuzz_entry PUBLIC bb_test_support)
if(BEACONBENCH_SANITIZE MATCHES fuzzer)
  add_executable(beaconbench-fuzz)
  target_link_libraries(beaconbench-fuzz PRIVATE fuzz_entry)
  target_link_options(beaconbench-fuzz PRIVATE -fsanitize=fuzzer)
endif()

add_suite(blocks rapidcheck nlohmann_json::nlohmann_json)
add_suite(hw stand_in_driven_clock bb_radio SoapySDR)
add_dependencies(test_hw ChamberSupport)
add_suite(flowgraph)
add_suite(app stand_in_driven_clock)
target_compile_definitions(test_app PRIVATE BEACONBENCH_SOURCE="${PROJECT_SOURCE_DIR}")
add_suite(end_to_end nlohmann_json::nlohmann_json)
target_compile_definitions(test_end_to_end PRIVATE BEACONBENCH_PROGRAM="$<TARGET_FILE:beaconbench>"
                                                   BEACONBENCH_GUI="$<TARGET_FILE:beaconbench-gui>")
add_dependencies(test_end_to_end beaconbench beaconbench-gui)

if(TARGET bb_python)
  add_suite(installed nlohmann_json::nlohmann_json)
  target_compile_definitions(test_installed PRIVATE BEACONBENCH_BUILD="${PROJECT_BINARY_DIR}"
                             BEACONBENCH_PYTHON_DIR="${BEACONBENCH_PYTHON_DIR}")
  add_dependencies(test_installed manual bb_python)
endif()

function(add_stand_in name source)
  batches_of(sources stand_ins/${source}.cpp)
  add_library(stand_in_${name} SHARED ${sources})
  target_include_directories(stand_in_${name} PRIVATE ${PROJECT_BINARY_DIR}/include/tests ${PROJECT_BINARY_DIR}/include/hw)
  set_target_properties(stand_in_${name} PROPERTIES CXX_VISIBILITY_PRESET default
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/stand_ins)
endfunction()
add_stand_in(hackrf libhackrf)
add_stand_in(hindered_b200 hindered_b200)
target_link_libraries(stand_in_hindered_b200 PRIVATE uhd)
add_stand_in(no_network no_network)
add_stand_in(driven_clock driven_clock)
# Programs that link it get its folder as a search path, in which our libhackrf must not lie.
set_target_properties(stand_in_driven_clock PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/clock)
# They are loaded into the shell too, which has no sanitizer.
foreach(target stand_in_driven_clock stand_in_no_network)
  target_compile_options(${target} PRIVATE -fno-sanitize=all)
  target_link_options(${target} PRIVATE -fno-sanitize=all)
endforeach()
target_link_libraries(stand_in_hackrf PRIVATE bb_chamber SoapySDR)
target_compile_options(stand_in_hackrf PRIVATE -O3)
target_link_options(stand_in_hackrf PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(stand_in_hackrf PROPERTIES OUTPUT_NAME hackrf SOVERSION 0)

add_suite(live stand_in_driven_clock nlohmann_json::nlohmann_json)
target_compile_definitions(test_live PRIVATE BEACONBENCH_PROGRAM="$<TARGET_FILE:beaconbench>"
                                             BEACONBENCH_BUILD="${PROJECT_BINARY_DIR}")
add_dependencies(test_live beaconbench beaconbench-gui stand_in_hackrf stand_in_hindered_b200 stand_in_no_network)

add_program(beaconbench-interleave-benchmark benchmarks/interleave.cpp)
add_program(beaconbench-self-test-benchmark benchmarks/self_tests.cpp)
foreach(target beaconbench-interleave-benchmark beaconbench-self-test-benchmark)
  target_link_libraries(${target} PRIVATE bb_test_support stand_in_driven_clock)
  add_dependencies(${target} ChamberSupport)
endforeach()

find_package(Qt6 REQUIRED COMPONENTS Test)
add_suite(ui stand_in_driven_clock bb_ui Qt6::Test)
add_dependencies(test_ui ChamberSupport)
add_program(beaconbench-window-benchmark benchmarks/window.cpp)
target_link_libraries(beaconbench-window-benchmark PRIVATE bb_test_support bb_ui Qt6::Test)
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/environment.cmake)
