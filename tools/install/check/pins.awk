# SPDX-License-Identifier: GPL-2.0-only
# Clashes: each job of each chain claims its pin or PWM channel in ours[], or moves to a free one.

BEGIN {
	split("CLK SDI SDO LE OE", JOBS, " ")
	# Those that boot with a pull-down, and that few other functions want, come first.
	split("17 27 16 26 22 23 24 25 5 6 20 21 4 12 13 18 19", SPARE, " ")
}

function key_of(job) { return tolower(job) "_pin" }
function overlay_of(chain) { return chain in home ? of[home[chain]] : chain }

# What the lines will make of a chain. SPI0 has the first three jobs on GPIO11, 10 and 9.
function read_wiring(chain,    i, key) {
	for (i = 1; i in JOBS && (key = key_of(JOBS[i])); i++)
		pin_for[chain, JOBS[i]] = "GPIO" (has_param(overlay_of(chain), key) ? wanted(chain, key) : 12 - i)
	pin_for[chain, "dimming"] = wanted(chain, "no_pwm") || wanted(chain, "no_oe") ? "" : "PWM channel " \
		(want[chain, "pwm_channel"] != "" ? wanted(chain, "pwm_channel") : wanted(chain, "oe_pin") % 2)
	if (wanted(chain, "no_oe"))
		pin_for[chain, "OE"] = ""
	if (wanted(chain, "no_sdo") && overlay_of(chain) == ON_GPIOS)
		pin_for[chain, "SDO"] = ""
}

function is_free(resource,    key) {
	for (key in pin_for)
		if (pin_for[key] == resource)
			return 0
	return resource != "" && theirs[resource] set_by[resource] == ""
}

# The driver overrules a gpio= line. One that does not leave the chips idle must be for another device.
function is_taken(chain, job,    resource, who, n) {
	n = set_by[resource = pin_for[chain, job]]
	if (resource != "" && resource in ours)
		who = ours[resource]
	else if (theirs[resource] != "")
		who = theirs[resource] source_of_node(owner[resource], group_of[resource])
	else if (n && head[n] ~ (job == "OE" ? "dl|a[1-4]" : "dh|a[1-5]"))
		who = "driven by " at[n] ": " head[n] "\nIf nothing else is wired to that pin, it will do to take that line out."
	else if (n)
		note(at[n] ": " head[n] " sets " job " of " chain ", which is harmless if nothing else is on that pin")

	if (who != "")
		problem(resource " is both " job " of " chain " and " who)
	else
		ours[resource] = job " of " chain
	return who != ""
}

# Returns whether there is a free pin, with a free PWM channel if it is to dim.
function move(chain, job, dims,    i) {
	for (i = 1; i in SPARE; i++)
		if (is_free("GPIO" SPARE[i]) && (!dims || is_free(channel_of("GPIO" SPARE[i])))) {
			set(chain, key_of(job), SPARE[i])
			ours[pin_for[chain, job] = "GPIO" SPARE[i]] = job " of " chain
			return must_rewire = 1
		}
	no_cure = dims ? no_cure : "No pin is free for " job ", so one of the lines that take pins must go."
}

# The overlay takes a Pi 4's channel for granted.
function set_channel(chain,    n) {
	n = substr(pin_for[chain, "dimming"] = channel_of(pin_for[chain, "OE"]), 13)
	set(chain, "pwm_channel", n == substr(pin_for[chain, "OE"], 5) % 2 ? "" : n)
}

function check_dimming(chain, is_lost,    oe) {
	if (channel_of(oe = pin_for[chain, "OE"]) == "" && !(chain in unsettled))
		return note("cannot tell whether " chain " has the right PWM, and has it to itself")
	is_lost = is_lost || chain in unsettled && oe !~ /^GPIO1[2389]$/
	if (!is_lost && channel_of(oe) != pin_for[chain, "dimming"]) {
		problem(chain " uses " pin_for[chain, "dimming"] ", but " oe " is " channel_of(oe) " on this Pi")
		set_channel(chain)
	}
	if (!is_lost && !is_taken(chain, "dimming"))
		return

	pin_for[chain, "dimming"] = ""
	if (move(chain, "OE", 1))
		return set_channel(chain)
	costs = costs "No PWM is free, so the LEDs of " chain " will be on or off.\n"
	set(chain, "no_pwm", "on")
	if (is_lost)
		move(chain, "OE")
}

function check_pins(    c, i, chain, is_lost) {
	split("", ours)
	for (chain in unsettled)
		read_wiring(chain)
	for (c = 1; c <= chains; c++)
		for (i = 1; i in JOBS; i++) {
			is_lost = is_taken(chain = chain_name[c], JOBS[i])
			if (JOBS[i] == "OE" && pin_for[chain, "dimming"] != "")
				check_dimming(chain, is_lost)
			else if (is_lost && overlay_of(chain) == ON_SPI0 && i <= 3)
				must_leave = 1
			else if (is_lost)
				move(chain, JOBS[i])
		}
}

function wiring(    c, i, pin, line, all) {
	for (c = 1; c <= chains; c++) {
		line = ""
		for (i = 1; i in JOBS; i++)
			if ((pin = pin_for[chain_name[c], JOBS[i]]) != "")
				line = line " " JOBS[i] " " pin " (" (pin in PIN_OF ? PIN_OF[pin] : "none") ")"
		all = all (line == "" ? "" : overlay_of(chain_name[c]) ", with the header's pins:" line "\n")
	}
	return all == "" ? "" : all meanings
}
