# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For leds/programs.sh, which brings Python, bash and the manual's program.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# Linux 6.1 has no random numbers yet on this board, and Python would not start.
export PYTHONHASHSEED=0

# run COMMANDS: in bash, in the directory of an LED
run() {
	chroot /host/root /bin/bash -c "cd $LED-0 && $1"
}

unbuffered_print_succeeds() {
	run "python3 -u -c 'print(\"00ff\" + \"00\" * 14)' >device/frame"
	shines 1
	silent log
}

a_frame_of_two_lines_is_explained() {
	refused "Invalid argument" run 'printf "%016d\n" 1 1 >device/frame'
	matches "$(log)" "frame: got 8 pairs, but this chain takes 16 in one write*"
}

an_error_that_python_hides_is_logged() {
	run "python3 -c 'open(\"device/frame\", \"w\").write(\"ff\" * 17)'"
	matches "$(log)" "frame: got 17 pairs, but this chain takes 16 in one write*"
	is_dark
}

the_manuals_animation_runs() {
	sim mark
	run "python3 /manual.py"
	equal "$(state shone)" 0-15
	between "$(output 7 blinks)" 2 100
	silent log
}

mount --rbind /sys /host/root/sys
load_driver
on single unbuffered_print_succeeds a_frame_of_two_lines_is_explained \
	an_error_that_python_hides_is_logged the_manuals_animation_runs
