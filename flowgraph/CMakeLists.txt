add_layer(bb_flowgraph .)
target_link_libraries(bb_flowgraph PUBLIC bb_signals bb_hw PRIVATE bb_blocks Threads::Threads)
