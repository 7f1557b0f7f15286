# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A seeded storm on two CPUs. STORM=lockdep, rt or kcsan builds such a kernel for it.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# with_a_mix NODE: an overlay for 29 plain LEDs and a multicolor one
with_a_mix() {
	local cells='#address-cells = <1>; #size-cells = <0>;' n

	echo "/dts-v1/; /plugin/; &{$1/stp16dp05@0} { $cells"
	for n in $(seq 0 28); do
		printf 'led@%x { reg = <%d>; };\n' "$n" "$n"
	done
	echo "multi-led@1d { reg = <29>; $cells"
	# fdtoverlay reverses them.
	for n in 31 30 29; do
		printf 'led@%x { reg = <%d>; color = <%d>; };\n' $n $n $((n - 28))
	done
	echo "}; };"
}

PI_FLAVOUR=pi${STORM:+-$STORM} prepare_pi
two_cpus
for entry in stp16dp05:/spi@d001000 stp16dp05-gpio:/spi-stp16dp05; do
	overlay=${entry%:*}
	wire_as_shipped "$overlay" "$overlay" 2
	with_a_mix "${entry#*:}" | dtc -q -O dtb -o mix.dtbo
	fdtoverlay -i "$overlay/board.dtb" -o "$overlay/board.dtb" mix.dtbo
	test_on_pi "$overlay" "$TEST_DIR/stops/storm.guest.sh" \
		seed="${SEED:-1}" rounds="${ROUNDS:-4}"
done

# BCM2835's GPIO driver takes a sleeping lock on this kernel, for an open-drain pin.
# Only the thread's priority keeps the flash short there.
if [[ ${STORM:-} = rt && $SLICE = y ]]; then
	one_timed_cpu 1
	for entry in push-pull:1 open-drain:7; do
		tree=${entry%:*}/board.dtb chain=/spi@d001000/stp16dp05@0
		wire_as_shipped "${entry%:*}" stp16dp05 2 scan_interval=0
		read -r gpio pin _ < <(fdtget "$tree" $chain enable-gpios)
		fdtput "$tree" $chain enable-gpios "$gpio" "$pin" "${entry#*:}"
		test_on_pi "${entry%:*}" "$TEST_DIR/diagnostics/window.guest.sh"
	done
fi
