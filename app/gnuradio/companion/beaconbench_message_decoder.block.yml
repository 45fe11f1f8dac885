id: beaconbench_message_decoder
label: Beacon Message Decoder
category: '[BeaconBench]'
flags: [python]

parameters:
- {id: path, label: Append JSON to, dtype: file_save, default: ''}

inputs:
- {domain: message, id: findings, optional: true}
- {domain: message, id: in, optional: true}

outputs:
- {domain: message, id: decoded, optional: true}

templates:
  imports: import beaconbench
  make: beaconbench.message_decoder(${path})

documentation: |-
  Explains each message field by field, as a PDU that holds a line of JSON.
  It takes receivers' findings, or PDUs of hexadecimal digits, AIVDM sentences or bits.

file_format: 1
