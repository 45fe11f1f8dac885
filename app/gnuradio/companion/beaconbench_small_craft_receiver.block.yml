id: beaconbench_small_craft_receiver
label: Small-Craft Receiver
category: '[BeaconBench]'
flags: [python]

inputs:
- {domain: stream, dtype: complex}

outputs:
- {domain: message, id: findings, optional: true}
- {domain: message, id: messages, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.small_craft_receiver()

documentation: |-
  Reads and measures calls on a 27, 40 or 150 MHz channel.
  Its findings go to a judge, a collision detector or a message decoder. Its messages are PDUs for other blocks.

file_format: 1
