# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's units for the metrics. systemd checks them, but a stand-in runs the service.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

UNIT=$PWD/units/stp16dp05-metrics

systemd_takes_the_units() {
	mkdir units
	sed "s|^sudo systemctl|echo|; s|^sudo ||; s|/etc/systemd/system|units|" \
		"$(block monitoring systemctl)" >pasted
	equal "$(bash -e pasted)" "enable --now ${UNIT##*/}.timer"
	silent systemd-analyze verify "$UNIT".{service,timer}
	all_are_pasted
}

run_service() {
	eval "$(sed -n 's/^ExecStart=//p' "$UNIT.service")"
}

# This machine has no chain, so the command exits with 1.
the_service_writes_the_file_on_a_problem_too() {
	mkdir textfiles
	cd textfiles || exit
	PATH=$TOP/tools/install:$PATH run_service
	equal "$(ls)" stp16dp05.prom
	equal "$(grep -v '^#' stp16dp05.prom)" "stp16dp05_chains 0"
}

# The counter then stands still, which the alert sees. It would not see an empty file.
the_file_stays_if_the_command_is_gone() {
	cd textfiles || exit
	printf '#!/bin/sh\nexit 127\n' >stp16dp05
	chmod +x stp16dp05
	PATH=$PWD:$PATH exits 1 run_service
	grep -x "stp16dp05_chains 0" stp16dp05.prom
}

need_packages python3 systemd
split_manual timer
check "systemd takes the units" systemd_takes_the_units
check "the service writes the file on a problem too" the_service_writes_the_file_on_a_problem_too
check "the file stays if the command is gone" the_file_stays_if_the_command_is_gone
