# The GNU Radio module, for the Python that the system's GNU Radio uses.
set(Python3_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that has GNU Radio")
find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED CONFIG)
# Debian's Python looks here under /usr, and in a folder with its version under /usr/local.
set(BEACONBENCH_PYTHON_DIR lib/python${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR}/dist-packages
    CACHE STRING "Where the module is installed, under the prefix")

batches_of(sources . module.cpp)
Python3_add_library(bb_python MODULE WITH_SOABI ${sources})
target_link_libraries(bb_python PRIVATE bb_app pybind11::headers)
target_link_options(bb_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
set_target_properties(bb_python PROPERTIES OUTPUT_NAME beaconbench)

install(TARGETS bb_python DESTINATION ${BEACONBENCH_PYTHON_DIR})
install(FILES beaconbench_tester.block.yml beaconbench_audio_tester.block.yml DESTINATION share/gnuradio/grc/blocks)
install(FILES check_recording.grc DESTINATION share/gnuradio/examples/beaconbench)
