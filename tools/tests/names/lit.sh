# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# From a list to a lit LED: "names --install" on a boot partition, the lines that it prints in
# config.txt, and the Pi board booted from that.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# installs NAME COMMAND OVERLAY CHIPS: on a Pi that has our line, and has not yet booted with it.
# COMMAND's output goes to the board, as /host/table.
installs() {
	local config=$1/firmware/config.txt

	mkdir -p "$1"/{firmware,host}
	cp -r overlays "$1/firmware"
	printf '%s\n' "$STOCK" "dtoverlay=$3,chips=$4" dtoverlay= dtparam=audio=off "[pi5]" >"$config"
	# shellcheck disable=SC2016 # for the inner shell
	PATH=$TOP/tools/install:$PATH unshare -rm bash -ec 'mount --bind "$0" /boot; eval "$1"' \
		"$1" "${2/sudo /}" >"$1/host/table"
	chips_as_shipped "$3" "$4" | power_on "$1" "$(cat "$config" && sed '1,/^$/d' "$1/host/table")"
}

says_what_the_manual_does() {
	equal "$(grep -xFf "$1" manual-page/host/table)" "$(cat "$1")"
}

need_namespaces "names --install"
prepare_pi
make_overlays
split_manual names

bash -e "$(block names "cat >")"
command=$(block names --install)
installs manual-page "$(cat "$command")" stp16dp05 1
check "it says what the manual does" says_what_the_manual_does "${command%.sh}.text"
bring_to_pi manual-page
bring_python_to_pi manual-page
mv "$MANUAL" manual-page/host
test_on_pi manual-page "$TEST_DIR/names/lit.guest.sh"
mv manual-page/manual "$MANUAL"
check "every command is pasted" all_are_pasted

# Counted from 1, last to first, with an RGB LED on each chip
awk 'BEGIN {
	print "Chip;Out;Name;Colour"
	split("Green Red Blue", color)
	for (n = 1023; n >= 0; n--)
		printf "%d;%d;Gare d\047Évry %d/%d;%s\r\n", n / 16 + 1, n % 16 + 1,
			n / 16, n % 16 < 3 ? 0 : n % 16, color[n % 16 + 1]
}' >stations.csv
for overlay in stp16dp05 stp16dp05-gpio; do
	installs "$overlay" "stp16dp05 names stations.csv --from 1 --install" "$overlay" 64
	test_on_pi "$overlay" "$TEST_DIR/names/kernel.guest.sh" rows=1024
done

installs only "stp16dp05 names panel.csv --only --install" stp16dp05-gpio 2
test_on_pi only "$TEST_DIR/names/kernel.guest.sh" rows=6 only=1
