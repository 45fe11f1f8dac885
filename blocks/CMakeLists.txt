pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3f)

# What every layer uses.
add_layer(bb_base base)
target_link_libraries(bb_base PUBLIC fmt::fmt)

# Codecs, modems and meters, in plain C++.
add_layer(bb_signals ais coding dsc dsp fgb homer messages sgb small_craft stream)
target_link_libraries(bb_signals PUBLIC bb_base PRIVATE Volk::volk PkgConfig::FFTW)
# Sources replace NaN and infinity, so complex products need not check for them.
target_compile_options(bb_signals PRIVATE -O3 -fcx-limited-range -fno-math-errno -fno-trapping-math)

# Their GNU Radio wrappers.
add_layer(bb_blocks gr)
target_link_libraries(bb_blocks PUBLIC bb_signals gnuradio::gnuradio-runtime)
