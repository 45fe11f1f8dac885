id: beaconbench_audio_tester
label: Beacon Tester (audio)
category: '[BeaconBench]'
flags: [python]

parameters:
- {id: rate_hz, label: Sample rate (Hz), dtype: real, default: samp_rate}
- {id: path, label: Append JSON to, dtype: file_save, default: ''}
- {id: plan, label: Plan, dtype: string, default: ''}
- {id: clock_uncertainty_ppm, label: Clock ± ppm, dtype: raw, default: None}

inputs:
- {domain: stream, dtype: float}

outputs:
- {domain: message, id: events, optional: true}
- {domain: message, id: report, optional: true}

templates:
  imports: import beaconbench
  make: >-
    beaconbench.tester(${rate_hz}, audio=True, path=${path}, plan=${plan},
    clock_uncertainty_ppm=${clock_uncertainty_ppm})

documentation: |-
  Decodes first-generation 406 MHz bursts in an FM discriminator's audio.
  Each event is a PDU that holds a line of JSON. With a plan, such as quick, the verdict follows when the stream ends.

file_format: 1
