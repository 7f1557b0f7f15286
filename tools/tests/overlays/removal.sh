# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Overlays that are removed at run time, under KASAN and kmemleak.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

CELLS='#address-cells = <1>; #size-cells = <0>;'
CHAIN='compatible = "st,stp16cp05"; spi-max-frequency = <4000000>;'
LEDS='led@0 { reg = <0>; max-brightness = <255>; };
	led@1 { reg = <1>; max-brightness = <255>; linux,default-trigger = "slow"; };
	multi-led@2 { reg = <2>; label = "mix"; '$CELLS' led@2 { reg = <2>; color = <1>; }; };'

# overlay NAME TARGET SOURCE
overlay() {
	echo "/dts-v1/; /plugin/; &{$2} { $3 };" | dtc -q -O dtb -o "$1.dtbo"
}

# Buses with no chain yet. LE is on the chip select, so that the overlays need no labels.
cat >board.dts <<-EOF
	#include "sim/uml/board.dtsi"
	#define BARE(n) TIED_BOARD(n, 1) LE_ON_OWN_CS(n) /delete-node/ &n##_chain;
	BARE(pi)
	BARE(second)
EOF

overlay chain /sim-pi/spi "leds@0 { $CHAIN reg = <0>; label = \"pi\"; $CELLS };"
overlay leds /sim-pi/spi/leds@0 "$LEDS"
overlay both /sim-pi/spi "leds@0 { $CHAIN reg = <0>; label = \"pi\"; $CELLS $LEDS };"
overlay second /sim-second/spi "leds@0 { $CHAIN reg = <0>; label = \"second\"; };"
test_on_board "$PWD" board.dts "$TEST_DIR/overlays/removal.guest.sh"
