# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/st,stp16dp05.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST STP16DP05 family of constant-current LED sinks

maintainers:
  - Ledsstp16dp05 maintainers <maintainers@users.noreply.ledsstp16dp05.example>

description: |
  Shift registers with 16 (or 8) current sinks, which can be cascaded. One node
  describes a whole chain. Output n of chip c has the number 16 * c + n (8 * c
  + n for the 8-output parts), where chip 0 is the one next to MOSI.

  Without child nodes every output has an LED. With child nodes, only the
  outputs that they describe do, unless there is st,unlisted-leds. A disabled
  child node counts as a child node.

  Open and short detection needs latch-gpios, SDO on MISO, control of OE/DM2,
  and single clock pulses, from 1-bit SPI words or from sck-gpios.

properties:
  compatible:
    oneOf:
      - enum:
          - st,stap08dp05
          - st,stap16dpps05
          - st,stap16dps05
          - st,stp08cp05
          - st,stp08dp05
          - st,stp16c596
          - st,stp16cp05
          - st,stp16cpc26
          - st,stp16cpps05
          - st,stp16cps05
          - st,stp16dp05
          - st,stp16dpp05
          - st,stp16dpps05
          - st,stp16dps05
      - items:
          - enum:
              - st,stap16dpps05
              - st,stap16dps05
              - st,stp16dpp05
              - st,stp16dpps05
              - st,stp16dps05
          - const: st,stp16dp05
      - items:
          - const: st,stp16cps05
          - const: st,stp16cp05

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 30000000
    default: 4000000

  spi-rx-bus-width:
    description: 0 if SDO is not wired.
    enum: [0, 1]

  '#daisy-chained-devices':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The number of chips in the chain.
    minimum: 1
    maximum: 64
    default: 1

  st,chain-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The same, for boot firmware that cannot set a property whose name
      begins with a hash.
    minimum: 1
    maximum: 64

  st,num-leds:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Without child nodes, only this many outputs have LEDs, from output 0 on.
      By default all do. With st,unlisted-leds, the same goes for the outputs
      that have no node.
    minimum: 1
    maximum: 1024

  st,unlisted-leds:
    type: boolean
    description:
      The outputs that have no node have LEDs too, as on a chain without child
      nodes. An output whose node is disabled has none.

  latch-gpios:
    description:
      LE/DM1, active high. Without it, LE is on the SPI chip select, and the
      bus must have no other device.
    maxItems: 1

  pwms:
    description:
      OE/DM2. The duty cycle is the lit time, so direct wiring takes
      PWM_POLARITY_INVERTED. 20 kHz is recommended, and 50 Hz the least.
    maxItems: 1

  enable-gpios:
    description:
      OE/DM2, active low. Together with pwms, it is the PWM's own pin in the
      "gpio" pin state.
    maxItems: 1

  sck-gpios:
    description:
      The SPI clock's own pin in the "gpio" pin state, for hosts that cannot
      send a single clock. The host's pin states must then leave it out.
    maxItems: 1

  cs-gpios:
    description:
      Not wired to the chips. It is for an SPI host that insists on a chip
      select although its own node lists none, and then looks here.
    maxItems: 1

  pinctrl-names:
    description:
      In "default" the pins are with the SPI host and the PWM. In "gpio" they
      can be requested as GPIOs. "init" is the same as "gpio", and keeps OE off
      a PWM that has not been set up. These two must select the GPIO function
      if a GPIO request does not, and no function if the pin controller is
      strict. "sleep" is for a suspend in which no LED stays lit.
    minItems: 1
    items:
      - const: default
      - enum: [gpio, init, sleep]
      - enum: [gpio, init, sleep]
      - enum: [gpio, init, sleep]

  vdd-supply:
    description: The chips' supply.

  vled-supply:
    description: The LEDs' supply.

  label:
    description: The device part of the LEDs' names; by default the part's name.

  st,rext-ohms:
    description: The resistor on R-EXT, which sets the current of every output.
    minimum: 1
    maximum: 1000000

  st,scan-interval-ms:
    description: Time between tests for open and shorted LEDs; 0 for none.
    default: 10000
    oneOf:
      - const: 0
      - minimum: 100
        maximum: 86400000

  st,scan-lit-only:
    type: boolean
    description: An LED that is off must not be lit to test it, however briefly.

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    $ref: common.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: The output number.
        items:
          - maximum: 1023

      max-brightness:
        minimum: 1
        maximum: 255

      retain-state-suspended:
        type: boolean
        description: If lit, the LED stays so, and the supplies on, through a suspend.

    required:
      - reg

  '^multi-led@[0-9a-f]+$':
    type: object
    $ref: leds-class-multicolor.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: By convention, the lowest of its output numbers.
        maxItems: 1

      max-brightness:
        minimum: 1
        maximum: 255

      retain-state-suspended:
        type: boolean
        description: As for a plain LED.

      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object
        $ref: common.yaml#
        unevaluatedProperties: false

        properties:
          reg:
            description: The output number.
            items:
              - maximum: 1023

        required:
          - reg
          - color

    required:
      - reg

required:
  - compatible
  - reg

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - not:
      required:
        - '#daisy-chained-devices'
        - st,chain-length

  - if:
      properties:
        compatible:
          contains:
            const: st,stp16c596
    then:
      properties:
        spi-max-frequency:
          maximum: 25000000

  - if:
      anyOf:
        - required: [sck-gpios]
        - required: [pwms, enable-gpios]
    then:
      properties:
        pinctrl-names:
          contains:
            const: gpio
      required:
        - pinctrl-names

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "st,stp16cp05";
            reg = <0>;
            spi-rx-bus-width = <0>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/pwm/pwm.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "st,stp16dp05";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            #daisy-chained-devices = <2>;
            spi-max-frequency = <4000000>;
            label = "panel";
            latch-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            enable-gpios = <&gpio 12 GPIO_ACTIVE_LOW>;
            sck-gpios = <&gpio 11 GPIO_ACTIVE_HIGH>;
            pwms = <&pwm 0 50000 PWM_POLARITY_INVERTED>;
            pinctrl-names = "default", "gpio", "init";
            pinctrl-0 = <&chain_pins>;
            pinctrl-1 = <&chain_gpio_pins>;
            pinctrl-2 = <&chain_gpio_pins>;
            st,rext-ohms = <1000>;
            st,scan-interval-ms = <60000>;

            led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_POWER;
                default-state = "on";
                led-max-microamp = <20000>;
            };

            multi-led@10 {
                reg = <0x10>;
                #address-cells = <1>;
                #size-cells = <0>;
                color = <LED_COLOR_ID_MULTI>;
                function = LED_FUNCTION_STATUS;

                led@10 {
                    reg = <0x10>;
                    color = <LED_COLOR_ID_RED>;
                };

                led@11 {
                    reg = <0x11>;
                    color = <LED_COLOR_ID_GREEN>;
                };
            };
        };
    };
