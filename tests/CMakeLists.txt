find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_layer(bb_test_support ${sources})
target_link_libraries(bb_test_support PUBLIC bb_app)

# GNU Radio writes under HOME. The fixed seed makes RapidCheck repeatable.
set(home ${CMAKE_CURRENT_BINARY_DIR}/home)
file(MAKE_DIRECTORY ${home})
set(BEACONBENCH_TEST_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH "Reference recordings and vectors")
cmake_path(NORMAL_PATH BEACONBENCH_TEST_DATA)
set(BEACONBENCH_SLOWNESS 4 CACHE STRING "How many times more slowly time passes in a sanitized real-time test")
if(BEACONBENCH_SANITIZE)
  set(slowed "TIMEOUT 3600 ENVIRONMENT_MODIFICATION LD_PRELOAD=set:${PROJECT_BINARY_DIR}/stand_ins/libstand_in_slow_time.so")
endif()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/environment.cmake "
foreach(test IN LISTS blocks_list hw_list flowgraph_list app_list end_to_end_list installed_list live_list ui_list)
  set_tests_properties(\${test} PROPERTIES TIMEOUT 600 ENVIRONMENT
    \"HOME=${home};XDG_RUNTIME_DIR=${home};RC_PARAMS=seed=406;QT_QPA_PLATFORM=offscreen;BEACONBENCH_TEST_DATA=${BEACONBENCH_TEST_DATA}\")
endforeach()
set_tests_properties(\${live_list} \${ui_list} PROPERTIES LABELS live)
# They run in real time, and so must have the machine to themselves; but a demo waits for its tester.
list(FILTER ui_list EXCLUDE REGEX The[A-Za-z]*Demo)
set_tests_properties(\${live_list} \${ui_list} PROPERTIES RUN_SERIAL ON ${slowed})")

function(add_suite folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE bb_test_support GTest::gmock_main ${ARGN})
  # GoogleTest's macros hold an `else`.
  target_compile_options(test_${folder} PRIVATE -O1 -Wno-dangling-else)
  gtest_discover_tests(test_${folder} TEST_LIST ${folder}_list NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)
endfunction()

add_executable(beaconbench-benchmark benchmarks/main.cpp)
target_link_libraries(beaconbench-benchmark PRIVATE bb_test_support)

add_executable(beaconbench-program-benchmark benchmarks/program.cpp)
target_link_libraries(beaconbench-program-benchmark PRIVATE bb_test_support)
target_compile_definitions(beaconbench-program-benchmark PRIVATE BEACONBENCH_PROGRAM="$<TARGET_FILE:beaconbench>")
add_dependencies(beaconbench-program-benchmark beaconbench)

add_library(fuzz_entry OBJECT fuzz/entry.cpp)
target_link_libraries(fuzz_entry PUBLIC bb_test_support)
if(BEACONBENCH_SANITIZE MATCHES fuzzer)
  add_executable(beaconbench-fuzz)
  target_link_libraries(beaconbench-fuzz PRIVATE fuzz_entry)
  target_link_options(beaconbench-fuzz PRIVATE -fsanitize=fuzzer)
endif()

add_suite(blocks rapidcheck nlohmann_json::nlohmann_json)
add_suite(hw bb_radio)
add_dependencies(test_hw ChamberSupport)
add_suite(flowgraph)
add_suite(app)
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

add_library(stand_in_hackrf SHARED stand_ins/libhackrf.cpp)
add_library(stand_in_no_network SHARED stand_ins/no_network.cpp)
add_library(stand_in_slow_time SHARED stand_ins/slow_time.cpp)
target_compile_definitions(stand_in_slow_time PRIVATE BEACONBENCH_SLOWNESS=${BEACONBENCH_SLOWNESS})
# It is loaded into the shell too, and may be called before a sanitizer has started.
target_compile_options(stand_in_slow_time PRIVATE -fno-sanitize=all -fno-threadsafe-statics -Wno-ignored-attributes)
target_link_options(stand_in_slow_time PRIVATE -fno-sanitize=all)
target_link_libraries(stand_in_hackrf PRIVATE bb_chamber SoapySDR)
target_compile_options(stand_in_hackrf PRIVATE -O3)
target_link_options(stand_in_hackrf PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(stand_in_hackrf PROPERTIES OUTPUT_NAME hackrf SOVERSION 0)
set_target_properties(stand_in_hackrf stand_in_no_network stand_in_slow_time PROPERTIES CXX_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/stand_ins)
add_suite(live nlohmann_json::nlohmann_json)
target_compile_definitions(test_live PRIVATE BEACONBENCH_PROGRAM="$<TARGET_FILE:beaconbench>"
                                             BEACONBENCH_BUILD="${PROJECT_BINARY_DIR}")
add_dependencies(test_live beaconbench beaconbench-gui stand_in_hackrf stand_in_no_network stand_in_slow_time)

find_package(Qt6 REQUIRED COMPONENTS Test)
add_suite(ui bb_ui Qt6::Test)
add_dependencies(test_ui ChamberSupport stand_in_slow_time)
add_executable(beaconbench-window-benchmark benchmarks/window.cpp)
target_link_libraries(beaconbench-window-benchmark PRIVATE bb_test_support bb_ui Qt6::Test)
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/environment.cmake)
