# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For status/verdicts.sh, which brings Python and the command.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# status [OPTION]: as a user who is in no group
status() {
	chroot /host/root /bin/su nobody -c "PYTHONHASHSEED=0 $GLIBC stp16dp05 status ${1:-}"
}

# scene NAME STATUS PATTERN: the table matches, and the other forms end with the same status.
scene() {
	exits "$2" status >/tmp/table
	cat /tmp/table
	matches "$(cat /tmp/table)" "*$3*"
	exits "$2" status --json >"/host/said/$1.json"
	exits "$2" status --prometheus >"/host/said/$1.prom"
}

# finds_broken LABEL OUTPUT...
finds_broken() {
	use "$1"
	shift
	breaks "$@"
	put "$CHAIN/scan" 1
}

mend() {
	for label; do
		on_fresh_chain "$label" true
		put "$CHAIN/scan_interval_ms" 0
	done
}

no_detection_is_no_problem() {
	scene healthy 0 "tied (spi?.0): unsupported no-enable
  Detection needs OE wired to the host."
	equal "$(grep -c '^[a-z]* (spi..0): ok$' /tmp/table)" 3
	equal "$(wc -l </tmp/table)" 5
}

names_chip_and_pin() {
	finds_broken small 9
	finds_broken panel 0 1 2 16 31
	scene broken 1 "small (spi?.0): fault
  Output  Chip  OUT  Pin  Open or shorted
       9     1    1    6  small::indicator-9
  An output with no LED reads so too"
	equal "$(grep panel: /tmp/table)" '       0     0    0    5         panel:red:Tür 1!2
       1     0    1    6         panel::a"b\c\nd} 1\x1b[2J
       2     0    2    7         panel::caf\xe9
      16     1    0    5  green  panel:rgb:state
      31     1   15   20  red    panel:rgb:state'
}

leaves_out_what_is_ignored() {
	put "$CHAIN/scan_ignore" 0-16
	exits 1 status >/tmp/table
	equal "$(grep -c panel: /tmp/table)" 1
	mend small panel
}

gives_an_errors_cure() {
	use small
	sim sdo low
	scan_gives "error no-readback"
	scene no-readback 1 "small (spi?.0): error no-readback
  Check VDD, CLK, SDI"
	mend small
}

names_a_chain_without_its_driver() {
	use small
	unbind
	scene unbound 1 "${CHAIN##*/}: error no-driver
  Run 'sudo stp16dp05 check'"
	mend small
}

lists_every_led_and_touches_no_bus() {
	# shellcheck disable=SC2046 # a list
	finds_broken long $(seq 0 1023)
	sim mark
	scene all-broken 1 "1023    63   15   20  long::indicator-1023"
	equal "$(grep -c long:: /tmp/table)" 1024
	equal "$(state clocks) $(state latches) $(state bus_ns)" "0 0 0"
}

no_chain_is_a_problem() {
	mount -t tmpfs none /host/root/sys/bus/spi
	scene no-chain 1 "There is no chain"
	umount /host/root/sys/bus/spi
}

wrong_usage() {
	exits 2 status "--json --prometheus"
	exits 2 status --jsno
}

GLIBC="GLIBC_TUNABLES=$GLIBC_TUNABLES"
mkdir -p /host/said /host/root/etc
echo nobody::65534:65534::/:/bin/sh >/host/root/etc/passwd
cp /bin/busybox /host/root/bin/su
ln /host/root/bin/su /host/root/bin/sh
mount --rbind /sys /host/root/sys
load_driver
mend long small panel
use panel

for case in no_detection_is_no_problem names_chip_and_pin leaves_out_what_is_ignored \
	gives_an_errors_cure names_a_chain_without_its_driver no_chain_is_a_problem wrong_usage \
	lists_every_led_and_touches_no_bus; do
	check "$case" "$case"
done
