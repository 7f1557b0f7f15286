# SPDX-License-Identifier: GPL-2.0-only
# Edits the lines in memory, and tells the user how to do the same. A chain is unsettled[] if
# the running tree does not show what its lines will do.

function wanted(chain, key) { return number(want[chain, key] != "" ? want[chain, key] : DEFAULT[key]) }

# Has the chain's home load that overlay, and returns it.
function load(chain, overlay,    n) {
	head[n = home[chain]] = "dtoverlay=" overlay
	loads[n] = overlays (of[n] = overlay) ".dtbo"
	return unsettled[chain] = n
}

# With nothing given, the default holds. Returns whether the chain has a line to edit.
function set(chain, key, given) {
	if (!(chain in home))
		return !(no_cure = "Put that right in the overlay that describes " chain ", and reboot.")
	changed[chain, key] = changed[chain, key] || want[chain, key] given != ""
	want[chain, key] = given
	return unsettled[chain] = from[chain, key] = home[chain]
}

# Takes out an overlay's line. What follows it must not fall into the scope above.
function take_out(n) {
	head[n] = skipped[n] under[n] == "" && n < lines_read && head[n + 1] !~ /^dtoverlay=./ ? "dtoverlay=" : ""
	edited[n] = 1
}

function restock(name, item,    n) {
	items[n = stock_at[name]] = items[n] ","
	edited[n] = sub("," name "(=[^,]*)?,", item ",", items[n])
}

# Our parameters that stand on line N, as items. Marks it edited[] if one has come or gone.
function our_items(n,    chain, k, key, list) {
	for (chain in home)
		for (k = 1; (key = KEY[k]) != ""; k++) {
			edited[n] = edited[n] || changed[chain, key] && (holds[n, chain, key] || n == home[chain])
			if (from[chain, key] == n && want[chain, key] != "" && !(key ~ /^pwm_/ && wanted(chain, "no_pwm")))
				list = list "," (key == "oe_pin" && wanted(chain, "no_pwm") ? "enable_pin" : key) \
					(want[chain, key] == "on" ? "" : "=" want[chain, key])
		}
	return list
}

# --report hides another overlay's value that may be an address or a name, and words after it.
function render(n,    list, count, i, is_private, line, full) {
	line = head[n]
	count = split(our_items(n) items[n], list, /,+/)
	for (i = 2; i <= count && list[i] != ""; i++) {
		is_private = list[i] ~ /=/ ? list[i] !~ /=([0-9]+[kKM]?|0x..?|on|off)$/ || list[i] ~ /=............/ : is_private
		if (report && is_private && !(is_ours(of[scope[n] ? scope[n] : n]) && list[i] ~ /^(part=|label=|no_|keep_|scan_)/))
			list[i] = substr(list[i], 1, index(list[i], "=")) "..."
		if (line ~ /^(dtoverlay=)?$/ || length(line list[i]) >= 98)
			full = full (line == "" ? "" : line "\n") (line = "")
		line = line (line == "" ? "dtparam=" : ",") list[i]
	}
	return full line
}

# Lines to paste are not indented. The last edit comes first, so that the numbers hold.
function cure(    n, line, steps, ending, chain) {
	for (n = 1; n <= lines; n++) {
		line = render(n)
		if (n > lines_read)
			ending = ending line "\n"
		else if (edited[n])
			steps = (line == "" ? worded("", "Take out " at[n] ".") : worded("", "Replace " at[n] " with:") "\n" line "\n\n") steps
	}
	steps = steps (ending == "" ? "" : worded("", "End " boot "/config.txt with:") "\n[all]\n" ending "\n")
	for (chain in home)
		if (words_in(loads[n = home[chain]]) == "")
			costs = costs "Run 'sudo " (has_package ? "cp " parent(HELP) "/overlays/" of[n] ".dtbo " loads[n] : "make install") "'.\n"

	if (no_cure != "" || steps costs == "")
		return !problems ? "" : worded("", no_cure != "" ? no_cure : \
			"Reboot. If you have, another parameter or overlay overrules it, or 'sudo vclog -m' has the reason.")
	return steps worded("", costs (must_rewire ? "Then switch off, and have the wires so:\n" wiring() : "Then reboot."))
}
