#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Prints the tables of Documentation/leds/stp16dp05/benchmark.rst.

FLAVOUR=plain
# shellcheck source=tools/rigs/uml.sh
. "$(dirname "$0")/../rigs/uml.sh"

dir=$BUILD/bench

peer_leds() {
	local chips output

	for chips in 1 4 64; do
		echo "/ { leds-peer$chips { compatible = \"gpio-leds\";"
		for ((output = 0; output < 16 * chips; output++)); do
			echo "peer$chips-$output { gpios = <&peer${chips}_chain $output 0>; };"
		done
		echo "}; };"
	done
}

# table NAME TITLE HEADINGS: the rows of that name, in reStructuredText
table() {
	printf '\n%s\n\n' "$2"
	{
		echo "$3"
		sed -n "s/.*BENCH $1|//p" "$dir/console" | sort -s -t '|' -k "${4:-99}"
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

prepare_board CONFIG_LEDS_STP16DP05_KUNIT_TEST=m STP16_BENCH=m
rm -rf "$dir"
mkdir -p "$dir"
peer_leds >"$dir/peer-leds.dtsi"
gcc -O2 -o "$dir/tsc-khz" "$TOP/tools/bench/tsc-khz.c"
test_on_board "$dir" "$TOP/tools/bench/boards.dts" "$TOP/tools/bench/guest.sh" \
	host_khz="$("$dir/tsc-khz")" >/dev/null
if grep -q ^FAIL "$dir/results" || ! grep -q '] ok 1 .*stp16dp05-bench' "$dir/console"; then
	die "the benchmark failed; see $dir/console"
fi

echo "Linux $(cat "$UML/include/config/kernel.release") on$(grep -m 1 'model name' /proc/cpuinfo | cut -d : -f 2)"
echo "Times are simulated, except where a column says host."
table traffic "Traffic" "Job|Chips|Driver|Frames|Clocks|Bus us" 1,1
table write "One write" "Chips|Driver|To the latch, us|Whole call, us|Host CPU, us"
table probe "Probe" "Chips|Driver|ms|Host CPU, ms"
table memory "Memory" "Chips|Driver|KiB|Bytes per LED"
table scan "One scan" "Wiring|Chips|Faults|Flash, us|Gap, us"
table slices "Mixed levels" \
	"Chips|Levels|Dimmer|Jitter us|Error %|Dark ms|Latches/s|Wake-ups/s|Bus %|Host CPU %"
