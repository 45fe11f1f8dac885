id: beaconbench_sgb_receiver
label: 406 MHz Receiver (second generation)
category: '[BeaconBench]'
flags: [python]

inputs:
- {domain: stream, dtype: complex}

outputs:
- {domain: message, id: findings, optional: true}
- {domain: message, id: messages, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.sgb_receiver()

documentation: |-
  Reads and measures second-generation bursts on a 406 MHz channel. A judge needs the first generation's receiver beside it.
  Its findings go to a judge, a collision detector or a message decoder. Its messages are PDUs for other blocks.

file_format: 1
