# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins for the Raspberry Pi's own overlays. Each claims its pins as one of that kind does."""

STATE = 'pinctrl-names = "default"; pinctrl-0 = <&pins>;'
PIN = 'pin = <&pins>, "brcm,pins:0";'

# The source, and the parameters
OVERLAYS = {
    "alarms": ("""&stp16dp05_chain { led@0 { reg = <0>; linux,default-trigger = "spi0.0-fault"; };
                  led@1 { reg = <1>; linux,default-trigger = "stp16dp05-flash-slow"; }; };""", ""),
    "vc4-kms-v3d": ('''&{/} { hdmi: hdmi { audio; }; };
                       &{/chosen} { bootargs = "snd_bcm2835.enable_hdmi=0"; };''',
                    'audio = <&hdmi>, "audio?";'),
    "adc": ('&spi0 { adc@1 { reg = <1>; }; };', ""),
    "can": ('''&spidev0 { status = "disabled"; };
               &spi0 { status = "okay"; can: can@0 {
                   reg = <0>; interrupt-parent = <&gpio>; interrupts = <25 2>; }; };''',
            'interrupt = <&can>, "interrupts:0";'),
    "spi0-1cs": ('''&spi0_cs_pins { brcm,pins = <8>; }; &spi0 { status = "okay"; };
                    &spi0_pins { brcm,pins = <10 11>; };''', ""),
    "own-chain": ('''&spidev0 { status = "disabled"; };
                     &spi0 { status = "okay"; sign@0 { compatible = "st,stp16dp05"; reg = <0>;
                         latch-gpios = <&gpio 25 0>; }; };''', ""),
    "no-spi": ('&spi0 { status = "disabled"; };', ""),
    "hifiberry": ('&i2s_clk_producer { status = "okay"; };', ""),
    "audremap": ('''&audio_pins { brcm,pins = <12 13>; };
                    &{/chosen} { bootargs = "snd_bcm2835.enable_headphones=1"; };''', ""),
    "fan": ('&{/} { fan: gpio-fan@0 { gpios = <&gpio 12 0>; }; };', 'pin = <&fan>, "gpios:4";'),
    "display": ('''&{/} { panel { data-gpios = <&gpio 5 0>, <0>, <&gpio 24 0>; };
                   spare { status = "disabled"; key { gpios = <&gpio 25 0>; }; }; };''', ""),
    "screen": ('&{/} { screen: screen { }; };', 'speed = <&screen>, "speed:0";'),
    "hog": ('&gpio { hog { gpio-hog; gpios = <5 0>, <25 0>; }; };', ""),
    "w1": ('&gpio { pins: w1-pins { brcm,pins = <4>; }; }; &{/} { onewire { %s }; };' % STATE, PIN),
    "two-pwms": ('&gpio { pins: pwm-pins { brcm,pins = <18 19>; }; }; &pwm { %s };' % STATE, PIN),
    "buzzer": ('&{/} { beeper { pwms = <&pwm 0 100 0>; }; };', ""),
    "uart": ('''&gpio { pins: uart-pins { tx { pins = "gpio14"; }; rx { pins = "gpio15"; }; }; };
                &uart0 { status = "okay"; %s };''' % STATE, ""),
}
