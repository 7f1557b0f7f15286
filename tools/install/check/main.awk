# SPDX-License-Identifier: GPL-2.0-only
# Checks a Raspberry Pi's set-up, with the other *.awk and set-up.sh's variables, and exits 1 if
# it names a problem. Whatever names one also mends the lines in memory, and the later steps
# judge those. So there is one cure for all, and it has been tried against the running tree.

function worded(verdict, what, advice) {
	what = sprintf("%-6s", verdict) what "\n" advice
	sub(/\n*$/, "", what)
	gsub(/\n+/, "\n      ", what)
	return what "\n"
}

function ok(what, advice) { printf "%s", problems ? "" : worded("ok", what, advice) }
function note(what, advice) { printf "%s", noted[what]++ ? "" : worded("note", what, advice) }
function in_doubt(what) { note(is_unsure = what) }
function problem(what, hint) { failures = failures (!is_trial && ++problems ? worded("FAIL", what, hint) : "") }

END {
	index_tree()
	find_filters()
	if (boot != "")
		read_config(boot "/", "config.txt")
	# A guide for another release may have led to a config.txt in the other place.
	stale = boot == "/boot" ? "/boot/firmware/config.txt" : "/boot/config.txt"
	elsewhere = "is not read, since the firmware takes " boot "/config.txt"
	if (boot != "" && words_in(stale) != words_in(boot "/config.txt"))
		read_config("", stale)
	lines_read = lines
	elsewhere = blocked = ""
	find_uses()

	for (i = 1; listing && i <= lines; i++)
		print at[i] ": " render(i) (skipped[i] == "" ? "" : " (skipped)")
	for (i = 0; listing && i <= 27; i++)
		printf "%s", theirs["GPIO" i] == "" ? "" : "GPIO" i " is " theirs["GPIO" i] "\n"
	if (listing)
		exit

	if (boot != "")
		check_lines()
	if (has_stale && !problems)
		note(stale " has device tree lines too, which the firmware does not read")
	cmdline = boot "/" text("/chosen/os_prefix") "cmdline.txt"
	check_resources()
	printf "%s%s", failures, cure()
	exit problems > 0
}
