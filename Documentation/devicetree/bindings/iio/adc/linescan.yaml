# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/iio/adc/linescan.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Properties common to line scanner front ends

maintainers:
  - Linescan maintainers <maintainers@users.noreply.linescan.example>

description:
  A front end converts the outputs of a line sensor, and a capture bridge clocks
  both. These properties describe the sensor, the light and their wiring, and
  give start-up values.

select: false

properties:
  io-backends:
    description: The capture bridge. Each front end has its own.
    maxItems: 1

  label: true

  linescan,pixels:
    description: Active pixels on each output of the sensor.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  linescan,dummy-pixels:
    description:
      Pixel periods before the first active pixel, from the beginning of a
      contact sensor's start pulse or from the end of a CCD's gate pulse. The
      default is the fewest that the front end allows.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535

  linescan,resolution-dpi:
    description: Pixels per inch of the document.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  linescan,inputs:
    description:
      The front end's input for each output of the sensor, in the sensor's
      order. An rgb sensor lists its red outputs, then green, then blue. The
      default is input 0 alone.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 6
    items:
      maximum: 5

  linescan,sensor-color:
    description: An rgb sensor has a row of pixels for each colour.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [mono, rgb]
    default: mono

  linescan,arrangement:
    description: How several outputs of one colour share the line.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [side-by-side, interleaved]
    default: side-by-side

  linescan,row-spacing:
    description:
      Lines by which an rgb sensor's green row follows the red one, and the blue
      row the green one.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 0

  linescan,sensor-pulses:
    description:
      cis gives a start pulse of one pixel. ccd holds the gate output (ICG) low
      around a start pulse (SH) of 2 us, as a TCD1304 needs.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [cis, ccd]
    default: cis

  linescan,clocks-per-pixel:
    description: Cycles of the sensor's clock in a pixel.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 16
    default: 1

  linescan,sensor-clock-delay:
    description:
      Delay of the sensor's clock in 32nds of a pixel, which moves the sample
      points along the sensor's waveform. The nearest slot is used.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 31
    default: 0

  linescan,light:
    description:
      What the bridge's LED outputs switch; a white lamp is on the first one.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [none, white, rgb]
    default: none

  linescan,active-low-outputs:
    description: Outputs of the bridge that reach their target inverted.
    $ref: /schemas/types.yaml#/definitions/string-array
    minItems: 1
    maxItems: 7
    items:
      enum: [led0, led1, led2, step, start, gate, sync]

  linescan,pipeline-delay:
    description:
      Half cycles of the converter clock from the start of a pixel's period to
      its first bits on the lanes, in place of the front end's usual delay.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535

  linescan,capture-phase:
    description: Ticks of the bridge by which it reads the lanes later.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    default: 0

  linescan,input-order:
    description:
      For a part whose channels come in another order than expected. Entry n is
      the input whose samples really arrive in the place of input n while the
      chip converts all its inputs. When it converts fewer, they keep that order
      among themselves. It has no bearing on which inputs are converted.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 6
    items:
      maximum: 5

  linescan,sampling-frequency-hz:
    description:
      Pixels a second on each input. The default is the nearest to 2 MHz that
      the front end allows.

  linescan,line-frequency-hz:
    description: Lines a second, or as many as the line and the link allow.
    minimum: 1
    maximum: 20000
    default: 100

  linescan,exposure-us:
    description: Time that each light is on in a line; by default the longest.
    minimum: 1
    maximum: 10000000

  linescan,trigger-source:
    description: What starts a line.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [internal, external, encoder]
    default: internal

  linescan,trigger-divider:
    description: External pulses or encoder counts for each line.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535
    default: 1

required:
  - io-backends
  - linescan,pixels

additionalProperties: true
