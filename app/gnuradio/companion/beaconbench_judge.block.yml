id: beaconbench_judge
label: Beacon Judge
category: '[BeaconBench]'
flags: [python]

parameters:
- {id: plan, label: Plan, dtype: string, default: quick}
- {id: path, label: Append JSON to, dtype: file_save, default: ''}
- {id: alignment_s, label: Streams agree within (s), dtype: raw, default: None}
- {id: options, label: Options, dtype: raw, default: '{}'}

inputs:
- {domain: message, id: findings}
- {domain: message, id: now, optional: true}

outputs:
- {domain: message, id: events, optional: true}
- {domain: message, id: report, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.judge(${plan}, ${path}, ${alignment_s}, ${options})

documentation: |-
  Puts receivers' findings in order, and judges them by a plan when the flowgraph ends or stops, or when any message asks now.
  The options are those of beaconbench check, such as {'--fitted': 'homer'}.

file_format: 1
