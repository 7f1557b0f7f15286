# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For leds/programs.sh, which brings Python, bash and the manual's program.

# shellcheck source=tools/tests/lib/guest.sh
. /lib/guest.sh

# Linux 6.1 has no random numbers yet on this board, and Python would not start.
export PYTHONHASHSEED=0

# run COMMANDS: in bash, in the chain's directory
run() {
	chroot /host/root /bin/bash -c "cd $CHAIN && $1"
}

unbuffered_print_succeeds() {
	run "python3 -u -c 'print(\"00ff\" + \"00\" * 14)' >frame"
	shines 1
	silent log
}

a_frame_of_two_lines_is_explained() {
	refused "Invalid argument" run 'printf "%016d\n" 1 1 >frame'
	matches "$(log)" "frame: got 8 pairs, but this chain takes 16 in one write*"
}

an_error_that_python_hides_is_logged() {
	run "python3 -c 'open(\"frame\", \"w\").write(\"ff\" * 17)'"
	matches "$(log)" "frame: got 17 pairs, but this chain takes 16 in one write*"
	is_dark
}

# from_manual FILE: as /FILE for run, with this chain's label
from_manual() {
	sed "s/\([ \"]\)stp16dp05/\1$LABEL/" "/host/root/manual.${1#*.}" >"/host/root/$1"
}

the_manuals_animation_runs() {
	from_manual mine.py
	sim mark
	run "python3 /mine.py"
	equal "$(state shone)" "$([ "$LABEL" = named ] && echo 0 || echo 0-15)"
	between "$(output 0 blinks)" 2 100
	silent log
}

# at_a_terminal FILE: bash sizes its buffer by where its first output goes.
at_a_terminal() {
	run "python3 -c 'import pty; pty.spawn([\"bash\", \"-c\", \"echo; . /$1\"])'" </dev/null
}

the_manuals_commands_work_at_a_terminal() {
	from_manual mine.sh
	set_led 1023 255
	at_a_terminal mine.sh
	shines 0-2,1023
	silent log
}

# cut_is_explained COMMAND...
cut_is_explained() {
	# For the limit on the log's rate
	sleep 6
	mark_log
	"$@" || true
	is_dark
	matches "$(log)" "*frame: *bash at a terminal*1024 bytes*dd of=frame obs=4096*"
}

a_frame_that_is_cut_is_explained() {
	for pair in ff 'ff '; do
		seq 1024 | sed "s/.*/$pair/" | tr -d '\n' >/host/root/frame
		# shellcheck disable=SC2016 # for bash
		echo 'echo "$(</frame)" >frame' >/host/root/mine.sh
		cut_is_explained at_a_terminal mine.sh
		cut_is_explained sh -c "tee $CHAIN/frame </host/root/frame >/dev/null"
	done

	# Busybox has that way round too.
	tee </host/root/frame | (cd "$CHAIN" && dd of=frame obs=4096)
	shines 0-1023
}

a_list_that_is_cut_is_logged() {
	seq -s , 1 2 1023 | tee "$CHAIN/scan_ignore" >/dev/null || true
	matches "$(log)" "scan_ignore: *1024 bytes*dd of=scan_ignore obs=4096*"
}

mkdir /dev/pts
mount -t devpts devpts /dev/pts
mount --rbind /dev /host/root/dev
mount --rbind /sys /host/root/sys
load_driver
on single unbuffered_print_succeeds a_frame_of_two_lines_is_explained \
	an_error_that_python_hides_is_logged
on "single named" the_manuals_animation_runs
on long the_manuals_commands_work_at_a_terminal a_frame_that_is_cut_is_explained \
	a_list_that_is_cut_is_logged
