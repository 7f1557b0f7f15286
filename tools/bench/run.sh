#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Prints the tables of Documentation/leds/stp16dp05/benchmark.rst.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../tests/lib/host.sh"

dir=$BUILD/bench

# The same chips and pins under gpio-74x164, with LE as its chip select, and leds-gpio
peer_tree() {
	local output

	chips_on_header stp16dp05 2 11 10 25 12 9
	cat <<-'TEXT'
		&spi0 {
			status = "okay";
			cs-gpios = <&gpio 25 1>;
			/delete-node/ spidev@0;
			/delete-node/ spidev@1;
			peer: gpio@0 {
				compatible = "fairchild,74hc595";
				reg = <0>;
				spi-max-frequency = <4000000>;
				registers-number = <4>;
				enable-gpios = <&gpio 12 1>;
				gpio-controller;
				#gpio-cells = <2>;
			};
		};
		/ { leds { compatible = "gpio-leds";
	TEXT
	for output in $(seq 0 31); do
		echo "led-$output { label = \"stp16dp05::indicator-$output\"; gpios = <&peer $output 0>; };"
	done
	echo "}; };"
}

# run JOB OVERLAY CHIPS [MHZ [VARIANT]]: which is "idle", for a Pi 4's lowest clock, or "no_DMA"
run() {
	local board chain=$3 bus=${4:-4}_MHz${5:+,_$5} variant=

	# In the order of the rows
	board=$dir/$(printf %s-%s-%02d%s-%02d "$1" "$2" "${4:-4}" "${5:-a}" "$3")
	[ "$2" != stp16dp05-gpio ] || chain=$3,_spi-gpio bus=spi-gpio
	case ${5:-} in
	idle) variant=core_percent=40 ;;
	no_DMA) variant=spi_by=interrupt ;;
	esac
	if [ "$1" = peer ]; then
		peer_tree | wire_pi "$board"
	else
		wire_as_shipped "$board" "$2" "$3" scan_interval=0 speed="${4:-4}000000"
	fi
	boot_pi "$board" "$TOP/tools/bench/guest.sh" job="$1" chain="$chain" bus="$bus" $variant
	[ "$(cat "$board/status")" = 0 ] || die "the benchmark failed; see $board/console"
}

# time_status NS: on a CPU that takes that long for an instruction
time_status() (
	board=$dir/status-$1
	one_timed_cpu "$1"
	wire_as_shipped "$board" stp16dp05 64 scan_interval=0
	bring_to_pi "$board"
	bring_python_to_pi "$board"
	python=$(readlink /usr/bin/python3)
	cp "$(package_files arm64 "lib$python-stdlib")/usr/lib/$python"/lib-dynload/_json.* \
		"$board/host/root/usr/lib/$python/lib-dynload"
	# An installed command is compiled in each run.
	find "$board/host/root/usr/share" -name '*.pyc' -delete
	boot_pi "$board" "$TOP/tools/bench/guest.sh" job=status ns="$1"
	[ "$(cat "$board/status")" = 0 ] || die "the benchmark failed; see $board/console"
)

# The files that the driver's Makefile chooses, and their headers
count_lines() (
	cd "$TOP/drivers/leds/stp16dp05"
	left_out='./light/work.c'
	[ "$SLICE" = y ] || left_out='./slice/*'
	find . -name '*.[ch]' ! -name '*.mod.c' ! -path "$left_out" -exec cat {} + | wc -l
)

# The figures that compare the two builds, for the one that is chosen
measure_build() {
	dir=$dir/slice-$SLICE
	mkdir -p "$dir/a-size"
	aarch64-linux-gnu-strip --strip-debug -o "$dir/module" "$PI_MODULES/root/lib/leds-stp16dp05.ko"
	printf 'builds|%s|%s\n' "Lines of C" "$(count_lines)" \
		"The module's file, stripped, KiB" $(($(stat -c %s "$dir/module") / 1024)) \
		>"$dir/a-size/rows"
	run build stp16dp05 2
	run build_wiring stp16dp05-gpio 2
	run build_wiring_long stp16dp05-gpio 16
}

# Each figure of measure_build, first with slices and then without
join_builds() {
	mkdir -p "$dir/builds"
	cat "$dir"/slice-y/*/rows | paste -d '|' - <(cut -d '|' -f 3 "$dir"/slice-n/*/rows) \
		>"$dir/builds/rows"
}

# table NAME TITLE HEADINGS: the rows of that name, in reStructuredText
table() {
	printf '\n%s\n\n' "$2"
	{
		echo "$3"
		sed -n "s/^$1|//p" "$dir"/*/rows | LC_ALL=C sort -s -t '|' -k "${4:-99}" | sed 's/real_time/real-time/' | tr _ ' '
	} | awk -F '|' '
		function put(row, i, line) {
			for (i = 1; i <= NF; i++)
				line = line sprintf("%-" width[i] "s  ", row ? cell[row, i] : rule[i])
			sub(/ +$/, "", line)
			print line
		}
		{
			for (i = 1; i <= NF; i++) {
				cell[NR, i] = $i
				for (; width[i] < length($i); width[i]++)
					rule[i] = rule[i] "="
			}
		}
		END {
			for (row = 1; row <= NR; row++) {
				if (row <= 2)
					put(0)
				put(row)
			}
			put(0)
		}'
}

# In real time, so nothing else may run meanwhile
measure_simulator() {
	local chips began took

	mkdir -p "$dir/simulator"
	cd "$dir/simulator"
	for chips in 2 8 64; do
		CHIPS=$chips RUN=true "$TOP/tools/sim/run.sh" </dev/null >/dev/null
		began=$(date +%s%3N)
		CHIPS=$chips RUN=true "$TOP/tools/sim/run.sh" </dev/null >/dev/null
		took=$(($(date +%s%3N) - began))
		echo "simulator|$chips|$took|$(CHIPS=$chips RUN="/usr/bin/python3 /run/sim/tools/bench/sim.py" \
			"$TOP/tools/sim/run.sh" </dev/null)"
	done >rows
	table simulator "The simulator; times in ms" \
		"Chips|Start|Python's start|A sleep is late|Latches/s|Off in 50 ms|Off in 0.5 s"
}

if [ "${1:-}" = --simulator ]; then
	measure_simulator
	exit
fi

prepare_pi
if [ "${1:-}" = --build ]; then
	measure_build
	exit
fi
rm -rf "$dir"

{
	CONFIG_LEDS_STP16DP05_SLICE=n "$0" --build
	run light stp16dp05 2
	run wiring stp16dp05-gpio 2
	run budget stp16dp05-gpio 16
	run budget stp16dp05-gpio 64
	run peer none 2
	for chips in 2 4 8 16 32 64; do
		run length stp16dp05-gpio $chips
		for mhz in 4 10 20; do
			run length stp16dp05 $chips $mhz idle
		done
	done
	for mhz in 4 20 30; do
		run length stp16dp05 64 $mhz no_DMA
	done
	run interrupts stp16dp05 32
	run interrupts stp16dp05 64
	run interrupts stp16dp05 64 4 no_DMA
} &
others=$!
(measure_build)
run motion stp16dp05 2
run costs stp16dp05 2
run eight stp16dp05 8
run longest stp16dp05 64
time_status 1
time_status 4
run length stp16dp05 64 30
for mhz in 1 4 10 20; do
	for chips in 2 4 8 16 32 64; do
		run length stp16dp05 $chips $mhz
	done
done
wait $others
join_builds

echo "Linux $(cat "$PI_KERNEL/include/config/kernel.release"), one CPU at 1 ns an instruction"
table builds "The two builds" "Figure|Default|Plain"
table motion "Levels off, in the worst 20 ms" "Scene|Idle|Busy"
table share "Per cent of the CPU, in the worst 100 ms" "Work|Chips|Driver|Program" 1,1
table loss "Per cent of the CPU that a program loses, with interrupts" \
	"Light|Chips|Bus|Lost|Model|Rest" 1,1
table late "A real-time timer during writes to frame, 64 chips" "Worst lateness us"
table light "Light" "Figure|Load|Median|Worst" 1,1
table race "frame against brightness" "Rounds|Left at odds"
table write "One write, to the latch" "Driver|Load|Median us|Worst us"
table after "An off, 10 ms after an on" "After|Late by ms"
table traffic "32 LEDs blinking" "Driver|Blinks|Frames"
table slices "Mixed levels" "Chips|Levels|Dimmer|Latches/s|CPU %" 1,1n
table length "A level on every output: levels off, and ms dark" \
	"Bus|Chips|Worst 20 ms|Mean|Level 1|Level 16|Level 128"
table stands "The longest that level 16 stands at full light, ms" "Chips|Between scans|In scans" 1,1n
table status "stp16dp05 status on 64 chips, ms" \
	"ns an instruction|Broken LEDs|Table|JSON|Prometheus|Python's start"
measure_simulator
