pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_layer(bb_hw ${sources})
target_link_libraries(bb_hw PUBLIC fmt::fmt PRIVATE nlohmann_json::nlohmann_json PkgConfig::SNDFILE)
target_compile_options(bb_hw PRIVATE -O3)
