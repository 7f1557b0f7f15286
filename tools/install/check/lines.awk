# SPDX-License-Identifier: GPL-2.0-only
# Lines and parameters that have no effect. Each of our overlays gets one line, its home[], and
# its parameters go to want[]. Those of the base tree go to stock[], from the line stock_at[].

function is_empty(overlays_of) { return !(ON_SPI0 in overlays_of || ON_GPIOS in overlays_of) }

function fault_of_line(n, overlay) {
	if (skipped[n] misnamed[n] != "")
		return skipped[n] != "" ? skipped[n] : "finds no overlay by that name"
	if (overlay in home && under[n] under[home[overlay]] == "") {
		if (items[n] != items[home[overlay]])
			no_cure = "Take out the one that you do not want. For two chains, take " ON_SPI0 " for one and\n" \
				ON_GPIOS " for the other, or wire them in series and raise chips=. Then run this again."
		return "loads it a second time, after " at[home[overlay]] ", and both change the same chain"
	}
	return words_in(loads[n]) == "" ? "finds no " loads[n] : overlay in applied ? "" : "has not been applied"
}

function check_line(n, overlay,    what, fault) {
	what = at[n] ": " head[n]
	if (skipped[n] != "" && (overlay in home || has_chain && !(overlay in applied)))
		return
	if (under[n] != "" && has_chain && !(overlay in applied))
		return in_doubt(what " has not been applied; cannot tell whether this Pi passes " under[n])
	if (overlay in home && misnamed[n] == overlay) {
		note(what " finds no overlay, but another line loads it", flaw[n])
		items[n] = ""
		return take_out(n)
	}

	fault = fault_of_line(n, has_chain = counts_for[n] = overlay)
	if (!(overlay in home))
		home[overlay] = skipped[n] under[n] == "" || fault == "" ? n : add_line("")
	if (fault == "")
		return ok(what (under[n] == "" ? "" : ", if this Pi passes " under[n]))

	problem(what " " fault (under[n] == "" ? "" : ", perhaps because of " under[n]), flaw[n])
	edited[n] = flaw[n] misnamed[n] != ""
	was_skipped = skipped[n]
	if (home[overlay] != n)
		take_out(n)
	load(overlay, overlay)
}

function check_has_line(overlay,    what, k, has) {
	what = boot "/config.txt has no dtoverlay=" overlay " line"
	if (has_chain && (!(overlay in applied) || source_of("[^ ]*st,sta?p[01][^ ]*") != ""))
		return ok(what ", but the device tree has a chain")
	if (has_chain && ("/hat/product" in size))
		return note(what "; cannot tell whether the chain is the HAT's")

	problem(what (has_chain ? ", so the chain is gone after a reboot" : "; give it your number of chips"))
	home[overlay] = add_line("")
	load(overlay, overlay)
	set(overlay, "chips", 1)
	for (k = 1; k <= keys; k++)
		if ((has = in_effect(overlay, KEY[k])) != "" && has != DEFAULT[KEY[k]] && KEY[k] != "enable_pin")
			set(overlay, KEY[k], has)
}

# Which of our overlays a parameter is meant for, if any. In our scope it goes to the base
# tree if that has it, but a Pi 5 skips "audio". Another overlay may have one of our names.
function meant_for(n, name, given,    s, overlay, words) {
	if (skipped[n] != skipped[s = scope[n]] || ("/__overrides__/" name) in size || name == "audio")
		return
	if (s in counts_for && n != s && meant_key(tolower(name)) == "")
		return note(at[n] ": neither " of[s] " nor this Pi has '" name "'; it may be another model's")
	if (s in counts_for)
		return counts_for[s]

	overlay = ON_GPIOS in home && !(ON_SPI0 in home && has_param(ON_SPI0, name)) ? ON_GPIOS : ON_SPI0
	if (skipped[n] != "" || n == s || is_ours(of[s]) || !(name in PROPERTY) || !(overlay in home) ||
	    is_in_effect(ON_SPI0, name, given) || is_in_effect(ON_GPIOS, name, given))
		return
	words = of[s] == "" ? " " : words_in(loads[s])
	return (words == "" ? name ~ /^(speed|label)$/ : index(words, name " ")) ? "" : overlay
}

function fault_of_param(n, overlay, name, given) {
	if (!(scope[n] in counts_for))
		return "There it goes to " (of[scope[n]] == "" ? "the base tree" : of[scope[n]]) "."
	if (!has_param(overlay, name))
		return !(name in PROPERTY) ? overlay " has no such parameter; see " HELP "." : \
			"That parameter belongs to " (overlay == ON_SPI0 ? ON_GPIOS : ON_SPI0) "."
	if (meant_value(name, given) "" != given "")
		return rule
	if (name == "oe_pin" && number(given) !~ /^1[2389]$/)
		return "Only GPIO12, 13, 18 and 19 can dim. enable_pin takes any, and does not dim."
	return edited[n] ? "" : flaw[n]
}

# The last comes first, so a parameter that is wanted already has been overruled.
function check_param(n, overlay, name, given,    what, key, meant, fault, has) {
	if ((key = meant_key(tolower(name))) == "enable_pin" && (key = "oe_pin"))
		want[overlay, "no_pwm"] = "on"
	holds[n, overlay, key] = 1
	if ((overlay, key) in want)
		return

	what = at[n] ": " name "=" given
	meant = key == "" ? "" : meant_value(key, given)
	fault = fault_of_param(n, overlay, name, given)
	has = in_effect(overlay, name)
	if (is_in_effect(overlay, name, given) && is_in_effect(overlay, name, meant) || !(overlay in applied) && fault == "") {
		if (is_flawed[n] && !edited[n]++)
			note(at[n] ": the firmware may misread this line", flaw[n])
	} else if (under[n] != "" && !edited[scope[n]] || fault has == "" && key ~ /^(pwm_|oe_pin|sdo_pin)/) {
		return in_doubt(what (under[n] == "" ? " has no use on this chain" : " is not in effect, perhaps because of " under[n]))
	} else {
		problem(what (fault == "" ? " has not taken effect" : " does not work") \
			(has == "" ? "" : "; the device tree has " has), fault)
		unsettled[overlay] = 1
		edited[n] = edited[n] || fault != ""
		must_rewire = must_rewire || key ~ /_pin$/ && fault != ""
		no_cure = meant == "" ? "Correct " name "=" given ", or take it out, and run this again." : no_cure
	}
	if (key ~ /_pin$/ && meant == given && HEADER[given] ~ (name == "oe_pin" ? "^GPIO1[2389]" : "^GPIO"))
		meanings = name "=" given " means GPIO" given ". Header pin " given " is " HEADER[given] ".\n" meanings
	if (has_param(overlay, key) || key ~ /_pin$/ && !(ON_GPIOS in home) && (must_leave = 1)) {
		want[overlay, key] = meant
		from[overlay, key] = n
		if (scope[n] != home[overlay] && (fault != "" || edited[scope[n]]))
			set(overlay, key, meant)
	}
}

function check_item(n, item,    name, given, overlay) {
	name = substr(item, 1, match(item, /=|$/) - 1)
	given = name == item ? "on" : substr(item, length(name) + 2)
	if ((overlay = meant_for(n, name, given)) != "")
		return check_param(n, overlay, name, given)

	items[n] = "," item items[n]
	if (name == "audio" && of[scope[n]] ~ /^vc4-kms-v3d/) {
		if (skipped[n] head[n] == "" && given == "off")
			note(at[n] ": dtparam=audio=off goes to " of[scope[n]] " there, and switches off HDMI audio")
	} else if (skipped[n] == "" && !(name in stock)) {
		stock[name] = number(given)
		stock_at[name] = n
	}
}

# A user's own overlay finds the chain only from below our line.
function check_own_overlay(n,    words) {
	words = skipped[n] == "" || skipped[n] == was_skipped ? words_in(loads[n]) : ""
	if (words ~ / stp16dp05_chain / && words !~ /st,sta?p[01]/) {
		problem(at[n] ": " head[n] " has no chain to describe, since no line above it makes one")
		items[add_line(head[n])] = items[n]
		items[n] = ""
		take_out(n)
	}
}

function check_lines(    rank, n, overlay, list, i) {
	for (rank = 0; rank < 3; rank++)
		for (n = 1; n <= lines_read; n++)
			if (is_ours(of[n]) && rank == (skipped[n] != "" ? 2 : misnamed[n] != ""))
				check_line(n, of[n])
	# A line that waits for a reboot may have replaced the other overlay's.
	for (overlay in applied)
		if (!(overlay in home) && is_empty(unsettled))
			check_has_line(overlay)
	if (is_empty(home) && is_empty(applied))
		check_has_line(ON_SPI0)

	for (n = lines_read; n; n--) {
		i = split(items[n], list, ",")
		for (items[n] = ""; i; i--)
			if (list[i] != "")
				check_item(n, list[i])
	}
	for (n = 1; n <= lines_read && !is_empty(home) && !(n in counts_for && head[n] != ""); n++)
		check_own_overlay(n)
	if (!is_unsure && !is_empty(home))
		ok("every parameter took effect")
}
