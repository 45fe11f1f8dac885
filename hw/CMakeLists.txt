# Its pkg-config file names headers of libusb, which are neither needed nor installed with it.
find_library(HACKRF_LIBRARY hackrf REQUIRED)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(SOAPY REQUIRED IMPORTED_TARGET SoapySDR)
pkg_check_modules(UHD REQUIRED IMPORTED_TARGET uhd)

# Recordings and other files.
set(hot clipping.cpp guarded_source.cpp sample_format.cpp standing_run.cpp)
list(TRANSFORM hot PREPEND hw/ OUTPUT_VARIABLE unbatched)
add_layer(bb_hw . ${hot})
set_optimisation(-O1 .)
target_link_libraries(bb_hw PUBLIC bb_base PRIVATE ${CMAKE_DL_LIBS} nlohmann_json::nlohmann_json PkgConfig::SNDFILE)
target_compile_options(bb_hw PRIVATE -O3 -fno-trapping-math)

# Radios. The chamber and the keeper lie at the same place beside the programs, built or installed.
set(module_folder lib/beaconbench)
add_layer(bb_radio radio)
target_link_libraries(bb_radio PUBLIC bb_hw PRIVATE ${HACKRF_LIBRARY} PkgConfig::SOAPY PkgConfig::UHD)
target_compile_options(bb_radio PRIVATE -O3 -fno-trapping-math)
target_compile_definitions(bb_radio PRIVATE BEACONBENCH_MODULES_FROM_BIN="../${module_folder}")

# Takes a HackRF off the air when the program that sends with it is killed.
add_program(hackrf-keeper radio/main.cpp)
target_include_directories(hackrf-keeper PRIVATE ${PROJECT_BINARY_DIR}/include/hw)
target_link_libraries(hackrf-keeper PRIVATE ${HACKRF_LIBRARY})
set_target_properties(hackrf-keeper PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${module_folder})
add_dependencies(bb_radio hackrf-keeper)
install(TARGETS hackrf-keeper DESTINATION ${module_folder})

# The virtual chamber, a SoapySDR module of its own. It borrows the filters of blocks/dsp.
add_layer(bb_chamber chamber)
target_link_libraries(bb_chamber PUBLIC bb_hw bb_signals)
target_compile_options(bb_chamber PRIVATE -O3 -fcx-limited-range -fno-math-errno -fno-trapping-math)
batches_of(sources chamber/module.cpp)
add_library(ChamberSupport MODULE ${sources})
target_link_libraries(ChamberSupport PRIVATE bb_chamber PkgConfig::SOAPY)
target_link_options(ChamberSupport PRIVATE LINKER:--exclude-libs,ALL LINKER:--no-undefined)
set_target_properties(ChamberSupport PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${module_folder})
install(TARGETS ChamberSupport DESTINATION ${module_folder})
