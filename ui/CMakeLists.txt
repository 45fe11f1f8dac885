find_package(Qt6 REQUIRED COMPONENTS Multimedia Widgets)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_layer(bb_ui ${sources})
set_target_properties(bb_ui PROPERTIES AUTOMOC ON)
target_link_libraries(bb_ui PUBLIC bb_app Qt6::Widgets PRIVATE Qt6::Multimedia)
# `slots` is a natural name in AIS code.
target_compile_definitions(bb_ui PUBLIC QT_NO_KEYWORDS)

add_executable(beaconbench-gui main.cpp)
target_link_libraries(beaconbench-gui PRIVATE bb_ui)
