id: beaconbench_channel
label: Beacon Channel
category: '[BeaconBench]'
flags: [python]

parameters:
- id: band
  label: Band
  dtype: enum
  options: ["'406'", "'ais'", "'homer'", "'243'", "'27'", "'40'", "'150'"]
  option_labels: [406 MHz, AIS, 121.5 MHz, 243 MHz, 27 MHz, 40 MHz, 150 MHz]
- {id: rate_hz, label: Sample rate (Hz), dtype: real, default: samp_rate}
- {id: center_hz, label: Centre (Hz), dtype: raw, default: None}

inputs:
- {domain: stream, dtype: complex}

outputs:
- {domain: stream, dtype: complex}

templates:
  imports: import beaconbench
  make: beaconbench.channel(${band}, ${rate_hz}, ${center_hz})

documentation: |-
  Cuts one band out of a radio's stream, for the receivers. Connect them straight to it.
  An overflow or a retune that the radio tags becomes time that was not heard. With no centre, the tag rx_freq gives it.

file_format: 1
