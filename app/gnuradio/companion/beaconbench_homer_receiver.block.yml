id: beaconbench_homer_receiver
label: Homer Receiver
category: '[BeaconBench]'
flags: [python]

inputs:
- {domain: stream, dtype: complex}

outputs:
- {domain: message, id: findings, optional: true}
- {domain: message, id: messages, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.homer_receiver()

documentation: |-
  Reads and measures the swept tone on a 121.5 or 243 MHz channel.
  Its findings go to a judge, a collision detector or a message decoder. Its messages are PDUs for other blocks.

file_format: 1
