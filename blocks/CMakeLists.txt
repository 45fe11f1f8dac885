pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)

# Codecs, modems and meters, in plain C++.
file(GLOB sources CONFIGURE_DEPENDS ais/*.cpp common/*.cpp dsp/*.cpp fgb/*.cpp homer/*.cpp sgb/*.cpp
     small_craft/*.cpp)
add_layer(bb_signals ${sources})
target_link_libraries(bb_signals PUBLIC fmt::fmt PRIVATE Volk::volk PkgConfig::FFTW)
# Sources replace NaN and infinity, so complex products need not check for them.
target_compile_options(bb_signals PRIVATE -O3 -fcx-limited-range -fno-math-errno)

# Their GNU Radio wrappers.
file(GLOB sources CONFIGURE_DEPENDS gr/*.cpp)
add_layer(bb_blocks ${sources})
target_link_libraries(bb_blocks PUBLIC bb_signals gnuradio::gnuradio-runtime)
