# The GNU Radio blocks, as a library and as a module for the Python that the system's GNU Radio uses.
set(Python3_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that has GNU Radio")
find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED CONFIG)
# Debian's Python looks here under /usr, and in a folder with its version under /usr/local.
set(BEACONBENCH_PYTHON_DIR lib/python${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR}/dist-packages
    CACHE STRING "Where the module is installed, under the prefix")

batches_of(sources .)
add_library(bb_gnuradio SHARED ${sources})
target_link_libraries(bb_gnuradio PRIVATE bb_app bb_blocks)
target_link_options(bb_gnuradio PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
set_target_properties(bb_gnuradio PROPERTIES OUTPUT_NAME gnuradio-beaconbench SOVERSION 1)

batches_of(sources module.cpp)
Python3_add_library(bb_python MODULE WITH_SOABI ${sources})
target_link_libraries(bb_python PRIVATE bb_gnuradio gnuradio::gnuradio-runtime pybind11::headers)
target_include_directories(bb_python PRIVATE ${PROJECT_BINARY_DIR}/include/app)
target_compile_definitions(bb_python PRIVATE BEACONBENCH_VERSION="${PROJECT_VERSION}")
cmake_path(SET library_dir lib)
cmake_path(RELATIVE_PATH library_dir BASE_DIRECTORY ${BEACONBENCH_PYTHON_DIR})
set_target_properties(bb_python PROPERTIES OUTPUT_NAME beaconbench INSTALL_RPATH $ORIGIN/${library_dir})

configure_file(gnuradio-beaconbench.pc.in gnuradio-beaconbench.pc @ONLY)
install(TARGETS bb_gnuradio DESTINATION lib)
install(FILES blocks.h DESTINATION include/beaconbench)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gnuradio-beaconbench.pc DESTINATION lib/pkgconfig)
install(TARGETS bb_python DESTINATION ${BEACONBENCH_PYTHON_DIR})
install(DIRECTORY companion/ DESTINATION share/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION share/gnuradio/examples/beaconbench)
