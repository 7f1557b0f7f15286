# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The Pi's drivers in a tree with one thing changed. The kernel's command line says $what to try.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

two_pwm_cells_keep_the_polarity() {
	unbind
	bind
	matches "$(log)" "*pwms: *dropped the polarity*"
	for level in 255 200 30 1; do
		set_led 0 $level
		watch_for 0.05
		gives 0 $level
	done
	sim fault 1 open
	put "$CHAIN/scan" 1
	holds "$CHAIN/diagnostics" "fault 1"
}

# Each apply on the other channel writes back our bits as it read them, however long ago.
the_other_pwm_channel_changes_nothing() {
	for level in 100 255 30 255 1; do
		put /sys/module/stp16_sim/parameters/pwm_race read
		set_led 0 $level
		put "$CHAIN/scan" 1
		put /sys/module/stp16_sim/parameters/pwm_race write
		watch_for 0.05
		gives 0 $level
	done
}

an_expander_on_the_same_bus_is_refused() {
	use stp16dp05
	[ ! -e "$CHAIN/driver" ] || fail "it took the chain"
	matches "$(log)" "*enable-gpios: *on the chain's own SPI bus*"
	equal "$(state latches) $(state keys)" "0 0"

	# The expander's driver has sent a byte, without the clock pin that is the chain's.
	sim forgive
}

load_driver
# shellcheck disable=SC2154
case $what in
*_refused) check "$what" "$what" ;;
*) on "$HOSTS" "$what" ;;
esac
finish
