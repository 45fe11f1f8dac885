find_package(Qt6 REQUIRED COMPONENTS Multimedia PrintSupport Widgets)

add_layer(bb_ui .)
file(GLOB headers CONFIGURE_DEPENDS *.h)
target_sources(bb_ui PRIVATE ${headers})
# No hot loop is here.
target_compile_options(bb_ui PRIVATE -Og)
set_target_properties(bb_ui PROPERTIES AUTOMOC ON)
target_link_libraries(bb_ui PUBLIC bb_app Qt6::Widgets PRIVATE Qt6::Multimedia Qt6::PrintSupport)
# `slots` is a natural name in AIS code.
target_compile_definitions(bb_ui PUBLIC QT_NO_KEYWORDS)

add_program(beaconbench-gui main.cpp)
target_link_libraries(beaconbench-gui PRIVATE bb_ui)
target_compile_options(beaconbench-gui PRIVATE -Og)
