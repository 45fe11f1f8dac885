id: beaconbench_tester
label: Beacon Tester
category: '[BeaconBench]'
flags: [python]

parameters:
- {id: rate_hz, label: Sample rate (Hz), dtype: real, default: samp_rate}
- {id: center_hz, label: Centre (Hz), dtype: real, default: '406.04e6'}
- {id: path, label: Append JSON to, dtype: file_save, default: ''}
- {id: plan, label: Plan, dtype: string, default: ''}
- {id: clock_uncertainty_ppm, label: Clock ± ppm, dtype: raw, default: None}

inputs:
- {domain: stream, dtype: complex}

outputs:
- {domain: message, id: events, optional: true}
- {domain: message, id: report, optional: true}

templates:
  imports: import beaconbench
  make: >-
    beaconbench.tester(${rate_hz}, ${center_hz}, path=${path}, plan=${plan},
    clock_uncertainty_ppm=${clock_uncertainty_ppm})

documentation: |-
  Decodes and measures 406 MHz beacons, AIS, homers and small-craft calls in a stream of I and Q.
  Each event is a PDU that holds a line of JSON. With a plan, such as quick, the verdict follows when the stream ends.

file_format: 1
