# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check: the module, each chain's probe, and its verdict

check_module() {
	kernel=$(uname -r)

	if [ -d "$DRIVER" ]; then
		ok "the driver is loaded"
	elif ! has_module "$kernel"; then
		problem "there is no module for Linux $kernel" "$(cure_for_kernel "$kernel")"
	elif [ -n "$(chains)" ]; then
		problem "the module for Linux $kernel is not loaded" \
			"Run 'sudo modprobe leds-stp16dp05', which says why if it cannot."
	else
		ok "there is a module for Linux $kernel"
	fi
}

# driver_line DEVICE: the last that the driver logged of it
driver_line() {
	dmesg 2>/dev/null | sed -n "s/^.*leds-stp16dp05 ${1##*/}: //p" |
		grep -v '^probe with driver' | tail -n 1
}

report_failed_probe() {
	line=$(sed -n "s/^${1##*/}[[:space:]]\{1,\}/waiting: /p" \
		/sys/kernel/debug/devices_deferred 2>/dev/null)
	[ -n "$line" ] || line=$(driver_line "$1")

	case $line in
	'') cure="Run this with sudo, to see the driver's reason." ;;
	*EBUSY*latch-gpios* | *-16:*latch-gpios*)
		cure="Something else has that pin; kernels before 2024 keep GPIO8. Move le_pin."
		;;
	*) cure="Put that right in config.txt or your own overlay, and reboot." ;;
	esac
	problem "${1##*/}: the driver did not take this chain${line:+: $line}" "$cure"
}

# advice_for VERDICT
advice_for() {
	case $1 in
	fault*)
		name_faulty "$2"
		advise "An output with no LED reads so too: set leds=N, or write it to scan_ignore." \
			"So does a good LED with 2.4 V or more left on the output: add a resistor." \
			"If all are faulty and dark, check the LED supply, R-EXT, and which way they face."
		;;
	"error no-readback")
		advise "Check VDD, CLK, SDI, and the wire from the last SDO. Without that, add no_sdo."
		;;
	"error chain-length") advise "Check chips= and part=." "$(driver_line "$2")" ;;
	"error no-response")
		advise "Check that OE and LE reach every chip. For a CP part, set part=." "$(driver_line "$2")"
		;;
	"error unstable")
		advise "Look for loose wires and a weak supply, or try speed=1000000." "$(driver_line "$2")" \
			"If it stays, please send us the output of 'sudo stp16dp05-check --report'."
		;;
	"error bus") advise "A call to SPI, the PWM or a pin failed." "$(driver_line "$2")" ;;
	untested) advise "No output was tested yet: none is lit, or all are in scan_ignore." ;;
	"unsupported part") advise "This part has no detection." ;;
	"unsupported no-latch")
		advise "LE is taken to be on the chip select. For detection, move that pin from cs-gpios" \
			"to latch-gpios, as GPIO_ACTIVE_HIGH."
		;;
	"unsupported no-readback") advise "Detection needs the last SDO wired to the host." ;;
	"unsupported no-enable") advise "Detection needs OE wired to the host." ;;
	unsupported*) advise "Detection needs sck-gpios, or a host with 1-bit words." ;;
	esac
}

# leds_of DEVICE: lines with an output, a tab and its LED's directory, by output
leds_of() {
	for led in "$1"/leds/*; do
		[ -d "$led" ] || continue
		node=''
		while IFS='=' read -r key value; do
			[ "$key" != OF_FULLNAME ] || node=$TREE$value
		done <"$led/uevent"

		if [ -z "$node" ]; then
			number=${led##*-}
			printf '%s\t%s\n' "${number%_*}" "$led"
			continue
		fi
		case ${node##*/} in
		multi-led*) set -- "$node"/*/ ;;
		*) set -- "$node" ;;
		esac
		for node; do
			[ "$(text "$node/status")" = disabled ] ||
				printf '%s\t%s\n' "$(cell "$node/reg")" "$led"
		done
	done | sort -n
}

# outputs_in LIST: each number of such as 3,17-18, on a line of its own
outputs_in() {
	echo "$1" | tr , '\n' | awk -F - 'NF { for (n = $1; n <= $NF; n++) print n }'
}

# width_of DEVICE: the outputs of a chip
width_of() {
	if grep -q 'p08' "$1/modalias"; then echo 8; else echo 16; fi
}

# name_faulty DEVICE: OUT0 is pin 5 of every part, and the others follow it.
name_faulty() {
	leds_of "$1" | awk -F '\t' -v width="$(width_of "$1")" -v most=8 \
		-v faulty=" $(outputs_in "$(sed -n 's/^fault //p' "$1/diagnostics")" | xargs) " '
		index(faulty, " " $1 " ") && ++count <= most {
			name = $0
			sub(/.*\//, "", name)
			printf "      %s is open or shorted: chip %d, OUT%d, pin %d\n", name, $1 / width,
				$1 % width, $1 % width + 5
		}
		END {
			if (count > most)
				print "      So are " count - most " more, which the map shows."
		}'
}

print_map() {
	leds_of "$1" | while IFS=$TAB read -r output led; do
		read -r verdict <"$led/fault"
		echo "$output $verdict"
	done | awk -v width="$(width_of "$1")" -v outputs=$(($(wc -c <"$1/frame") / 2)) \
		-v faulty="$(outputs_in "$(sed -n 's/^fault //p' "$1/diagnostics")" | xargs)" \
		-v ignored="$(outputs_in "$(cat "$1/scan_ignore")" | xargs)" '
		function paint(list, sign,    items, i) {
			for (i = split(list, items); i; i--)
				if (items[i] in signs)
					signs[items[i]] = sign
		}
		{ signs[$1 + 0] = $2 == "untested" ? "?" : "o" }
		END {
			paint(ignored, "i")
			paint(faulty, "X")
			printf "      %-8s", "OUT"
			for (n = 0; n < width; n++)
				printf "%3d", n
			for (n = 0; n < outputs; n++) {
				if (n % width == 0)
					printf "\n      chip %-3d", n / width
				printf "%3s", (n in signs) ? signs[n] : "."
			}
			print "\n      o good, X open or shorted, ? untested, i ignored, . no LED; chip 0 is next to the host"
		}'
}

check_verdict() {
	verdict=$(cat "$1/diagnostics")
	case $verdict in
	ok) ok "${1##*/}: $verdict" ;;
	fault* | error*) problem "${1##*/}: $verdict" ;;
	*) note "${1##*/}: $verdict" ;;
	esac
	advice_for "$verdict" "$1"
	print_map "$1"
}

check_driver() {
	check_module
	if [ -z "$(chains)" ]; then
		problem "there is no chain on any SPI bus" \
			"Describe one in the device tree. If it has one, its SPI host did not start:" \
			"see 'dmesg | grep spi'."
	fi
	[ -d "$DRIVER" ] || return 0

	for chain in $(chains); do
		if [ -e "$chain/diagnostics" ]; then
			ok "${chain##*/}: the driver has taken this chain"
			check_verdict "$chain"
		else
			report_failed_probe "$chain"
		fi
	done
}
