# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# stp16dp05-check: a Raspberry Pi's config.txt and device tree, which its part in Python compares

# As check_config.py ends on a Python that will not do
NO_PYTHON=3

# The folder of config.txt, if there is one
config_folder() {
	[ -z "$BOOT" ] || [ ! -e "$BOOT/config.txt" ] || echo "$BOOT"
}

# inspect [OPTION...]: with -B, a run by root leaves no files among the package's.
inspect() {
	command -v python3 >/dev/null || return $NO_PYTHON
	! has_package || set -- "$@" --has-package
	python3 -E -s -B -X utf8 "$LIB/../python/check_config.py" \
		--boot="$(config_folder)" --overlay-prefix="$(overlay_path)" "$@"
}

check_set_up() {
	if [ -z "$(config_folder)" ]; then
		note "no config.txt, so the device tree is taken as it is"
		soc_is bcm2 || return 0
	fi

	inspect ${report:+--report}
	case $? in
	0) ;;
	"$NO_PYTHON") note "config.txt, the pins and the PWM are left out: that takes Python 3.9 or later" ;;
	*) problems=$((problems + 1)) ;;
	esac
}
