id: beaconbench_ais_receiver
label: AIS Receiver
category: '[BeaconBench]'
flags: [python]

inputs:
- {domain: stream, dtype: complex}

outputs:
- {domain: message, id: findings, optional: true}
- {domain: message, id: messages, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.ais_receiver()

documentation: |-
  Reads and measures frames on both AIS channels.
  Its findings go to a judge, a collision detector or a message decoder. Its messages are PDUs for other blocks.

file_format: 1
