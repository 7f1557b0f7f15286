# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The blocks of code in the README and the manual, for the host and the board. A block in "sh"
# is for pasting, one in "text" after it has lines of its output, and one in "ini" takes the
# place of our line in config.txt.

# rig_for FILE: where those commands can run. The Pi board has no network, compiler or udevd.
rig_for() {
	case $1 in
	*/simulator-[0-9]*.sh) echo sim && return ;;
	esac
	case $(cat "$1") in
	"make "*) echo sim ;;
	*"apt "* | *"git "* | *"make "* | *"dtc "*) echo install ;;
	*delay_on*) echo udev ;;
	*systemctl*) echo timer ;;
	*.csv* | *stp16dp05:rgb:* | *"stp16dp05 status"*) echo names ;;
	*) echo pi ;;
	esac
}

# split_manual RIG: each block as $MANUAL/PAGE-NUMBER.LANGUAGE. An output shares the number of
# the block before it. Those to paste on RIG get an empty file *.due beside them.
split_manual() {
	MANUAL=$PWD/manual
	mkdir "$MANUAL"
	awk -v folder="$MANUAL" '
		function begin(language) {
			count += (language != "text")
			file = sprintf("%s/%s-%02d.%s", folder, page, count, language)
		}
		FNR == 1 { page = FILENAME; gsub(/.*\/|\..*/, "", page); count = 0; file = "" }
		page == "README" {
			if (/^ *```/ && !file) begin(substr($1, 4)); else if (/^ *```/) file = ""
			else if (file) print >file
			next
		}
		/^ *\.\. code(-block)?::/ { begin(/^ / ? "nested" : $3); next }
		/::$/ && !/^ *\.\. / { begin("literal"); next }
		/^[^ ]/ { file = "" }
		file && NF { print substr($0, 4) >file }
	' "$TOP/README.md" "$TOP"/Documentation/leds/stp16dp05/*.rst

	for file in "$MANUAL"/*.sh; do
		[ "$(rig_for "$file")" != "$1" ] || touch "$file.due"
	done
}

# block PAGE TEXT [LANGUAGE]: the path of the first that has TEXT and is due, or else the last.
# It is then no longer due.
block() {
	found=
	for file in "$MANUAL/$1"-*."${3:-sh}"; do
		grep -qF -- "$2" "$file" || continue
		found=$file
		! rm "$file.due" 2>/dev/null || break
	done
	echo "${found:?$1 has no block with \"$2\"}"
}

all_are_pasted() {
	silent find "$MANUAL" -name '*.due'
}

# become_a_pi: the board takes what bring_to_pi has brought, and gets the user "pi".
become_a_pi() {
	cp -a /host/root/. /
	rm -r /host/root
	ln -sf dash /bin/sh
	ln -sf /usr/bin/mawk /bin/awk
	mkdir -p /etc /home/pi
	chmod 1777 /tmp /home/pi
	printf '%s\n' root::0:0::/:/bin/bash pi::1000:1000::/home/pi:/bin/bash >/etc/passwd
	echo /home/pi >/home/pi/folder
	chown 1000 /home/pi/folder

	# Stand-ins for sudo and reboot
	cp /bin/busybox /usr/bin/su
	chmod u+s /usr/bin/su
	rm /bin/reboot
	cat >/bin/sudo <<-'SCRIPT'
		#!/bin/sh
		exec /usr/bin/su -c 'exec "$0" "$@"' -- root "$@"
	SCRIPT
	printf '#!/bin/sh\n[ -w / ] && touch /tmp/rebooted\n' >/bin/reboot
	chmod +x /bin/sudo /bin/reboot
}

# pastes USER PAGE TEXT: into that user's bash, which stays in its folder from one to the next.
# It must succeed, and print the manual's lines. What it says besides is in /tmp/errors.
pastes() {
	pasted=$(block "$2" "$3")
	cp "$pasted" /tmp/pasted
	su "$1" -c "bash -e -o pipefail -c 'cd \"\$(cat ~/folder)\"; . /tmp/pasted; pwd >~/folder'" \
		>/tmp/output 2>/tmp/errors || fail "$(cat /tmp/pasted /tmp/output /tmp/errors)"
	cat /tmp/pasted /tmp/output /tmp/errors
	promised=${pasted%.sh}.text
	[ ! -e "$promised" ] || equal "$(grep -xFf "$promised" /tmp/output)" "$(cat "$promised")"
}

# manual_lines [EXAMPLE]: what the manual adds to config.txt, with that file in place of our line
manual_lines() {
	sed "${1:+/^dtoverlay=stp/ { r $1
		d; \}}" "$(block raspberry-pi dtoverlay=stp16dp05 text)"
}
