# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Mixed levels on long chains.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# try NAME CASE [KERNEL ARGUMENT...]
try() {
	test_on_pi "$1" "$TEST_DIR/light/long.guest.sh" what="$2" "${@:3}"
}

prepare_pi
for way in dma interrupt polling; do
	wire_as_shipped by-$way stp16dp05 64 scan_interval=0
	try by-$way frames_go_the_chosen_way spi_by=$way
done
wire_as_shipped by-dma-no-sdo stp16dp05 64 no_sdo
try by-dma-no-sdo frames_go_the_chosen_way

wire_as_shipped 16-chips stp16dp05 16 scan_interval=0 speed=20000000
try 16-chips light_of_16_chips_is_true

for way in dma interrupt; do
	for mhz in 4 20 30; do
		wire_as_shipped 64-chips-$mhz-mhz-by-$way stp16dp05 64 scan_interval=0 speed=${mhz}000000
		try 64-chips-$mhz-mhz-by-$way light_of_64_chips_is_true spi_by=$way mhz=$mhz
	done
done

wire_as_shipped gpio-16 stp16dp05-gpio 16 scan_interval=0
try gpio-16 a_dim_led_gets_short_slices
wire_as_shipped gpio-16-scans stp16dp05-gpio 16 scan_interval=0
try gpio-16-scans a_scan_holds_up_no_slice

# Scans add 1.5 to 4.1 ms here, by chance. A step in the middle of a slice would add up to 6.6.
wire_as_shipped gpio-22 stp16dp05-gpio 22 scan_interval=0
try gpio-22 a_scan_leaves_no_dim_led_lit longer_ms=5

# Here they add next to nothing. A step among the short slices would add 4 to 8 ms now and then.
wire_as_shipped gpio-64 stp16dp05-gpio 64 scan_interval=0
try gpio-64 a_scan_leaves_no_dim_led_lit longer_ms=2

wire_as_shipped own-bus stp16dp05 16 scan_interval=0 speed=1000000
try own-bus slices_use_their_own_bus

{
	chips_on_header stp16dp05 16 11 10 25 12 9
	echo '&spi0 { other@1 { compatible = "rohm,dh2228fv"; reg = <1>; }; };'
} | wire_pi shared-bus stp16dp05,chips=16,scan_interval=0,speed=1000000,keep_cs
try shared-bus slices_leave_a_shared_bus_to_others
