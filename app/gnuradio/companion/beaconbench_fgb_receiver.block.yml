id: beaconbench_fgb_receiver
label: 406 MHz Receiver (first generation)
category: '[BeaconBench]'
flags: [python]

inputs:
- {domain: stream, dtype: complex}

outputs:
- {domain: message, id: findings, optional: true}
- {domain: message, id: messages, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.fgb_receiver()

documentation: |-
  Reads and measures first-generation bursts on a 406 MHz channel, and lists any that it cannot read.
  Its findings go to a judge, a collision detector or a message decoder. Its messages are PDUs for other blocks.

file_format: 1
