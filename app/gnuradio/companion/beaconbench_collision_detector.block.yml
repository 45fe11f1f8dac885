id: beaconbench_collision_detector
label: Beacon Collision Detector
category: '[BeaconBench]'
flags: [python]

parameters:
- {id: path, label: Append JSON to, dtype: file_save, default: ''}
- {id: alignment_s, label: Streams agree within (s), dtype: raw, default: None}

inputs:
- {domain: message, id: findings}

outputs:
- {domain: message, id: collisions, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.collision_detector(${path}, ${alignment_s})

documentation: |-
  Tells of each overlap of a beacon's own signals, as a PDU that holds a line of JSON.
  Separate streams are compared only if you state how well their times agree.

file_format: 1
