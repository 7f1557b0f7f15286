# SPDX-License-Identifier: GPL-2.0-only
# Whether the chains have their pins, bus and PWM channel to themselves, by the device tree.
# A resource is such as GPIO12 or PWM0.

BEGIN {
	# Pins 1 to 40. ID is for a HAT's EEPROM.
	for (i = split("3.3V 5V 2 5V 3 GND 4 14 GND 15 17 18 27 GND 22 23 3.3V 24 10 GND 9 25 11 8 " \
	     "GND 7 ID_SD ID_SC 5 GND 6 12 13 GND 19 16 26 20 GND 21", HEADER, " "); i; i--) {
		sub(/^[0-9]+$/, "GPIO&", HEADER[i])
		if (HEADER[i] ~ /^GPIO/)
			PIN_OF[HEADER[i]] = i
	}
	# By the property, or for SPI0 by the pin
	count = split("latch-gpios LE enable-gpios OE sck-gpios CLK mosi-gpios SDI miso-gpios SDO " \
		"pwms dimming GPIO11 CLK GPIO10 SDI GPIO9 SDO", words, " ")
	for (i = 1; i < count; i += 2)
		JOB[words[i]] = words[i + 1]
}

# Three Compute Modules bring out more.
function is_off_header(n) {
	return n > 27 && !("cm1" in passed || "cm3" in passed || "cm4s" in passed)
}

function can_dim(n) {
	return n ~ /^1[2389]$/
}

function channel_of(resource,    n) {
	n = substr(resource, 5) + 0
	if (text("/compatible") !~ /bcm2712/)
		return can_dim(n) ? n % 2 : ""
	return n >= 12 && n <= 15 ? n - 12 : can_dim(n) ? n - 16 : ""
}

# Where a number could mean either a GPIO or a pin of the header
function other_meaning(key, n) {
	if (("GPIO" n) in PIN_OF && HEADER[n] ~ /^GPIO/)
		return key "=" n " means GPIO" n ". Header pin " n " is " HEADER[n] ".\n"
}

# For a number that the parameter cannot take
function cure_for_pin(key, n,    pin, cure, instead) {
	pin = n > 27 ? HEADER[n] : "GPIO" n
	if (n > 27)
		cure = key " takes a GPIO's number" (pin == "" ? "" : ", and header pin " n " is " pin) ".\n"
	instead = key == "oe_pin" && !can_dim(substr(pin, 5)) ? "enable_pin" : key
	if (instead != key)
		cure = cure "Only GPIO12, 13, 18 and 19 can dim.\n"

	if (!(pin in PIN_OF))
		return cure "Choose a free one from GPIO2 to GPIO27.\n"
	if (pin in theirs)
		return cure pin " is " theirs[pin] ": move the wire to a free pin.\n" other_meaning(key, n)
	return cure "For " pin ", on header pin " PIN_OF[pin] ", write " instead "=" substr(pin, 5) ".\n" \
		other_meaning(key, n)
}

# The lines whose overlays have a node or a label that matches
function source_of(pattern,    n, lines) {
	for (n = 1; n <= entries; n++)
		if (kind[n] == "other" && words_in(value[n]) ~ (" (" pattern ")[ @]"))
			lines = lines "; see " at[n] ": dtoverlay=" of[n]
	return lines
}

function source_of_node(node,    stem) {
	stem = base(node)
	sub(/@.*/, "", stem)
	return source_of(stem (node in label_of ? "|" label_of[node] : ""))
}

# Fills ours[resource] with a chain's use of it, and rival[] with a second chain's or job's.
# theirs[] has the use that the node owner[] makes of it.
function use(resource, node, property,    job, who) {
	# A node may give one pin as a GPIO, in its pin state and as its interrupt.
	if (used[resource, node]++ && property !~ /gpios$/)
		return

	job = node == spi0 && resource in JOB ? JOB[resource] : JOB[property]
	if (node in chain_of && job != "") {
		pin_for[chain_of[node], job] = resource
		who = job " of " chain_of[node]
		if (resource in ours)
			rival[resource] = who
		else
			ours[order[++uses] = resource] = who
		return
	}

	who = node in label_of && label_of[node] != base(node) ? label_of[node] " (" base(node) ")" : base(node)
	theirs[resource] = (property == "cs-gpios" ? "a chip select of " : "used by ") who
	owner[resource] = node
	if (node == pwm && channel_of(resource) != "") {
		theirs["PWM" channel_of(resource)] = theirs[resource] " on " resource
		owner["PWM" channel_of(resource)] = node
	}
}

# A phandle and its provider's cells, again and again
function use_list(file, type, wanted,    n, provider) {
	for (n = 0; n < cells(file); n += 1 + cell(provider "/#" type "-cells", 0)) {
		provider = node_of[cell(file, n)]
		if (provider == wanted)
			use(toupper(type) cell(file, n + 1), parent(file), base(file))
	}
}

# The Pi 5's driver takes "pins" only where a group has no "brcm,pins".
function use_group(group, node,    i, n, pins) {
	for (i = 1; i <= files && index(group, gpio "/") == 1; i++) {
		if (index(path[i], group "/") != 1)
			continue
		for (n = 0; path[i] ~ /brcm,pins$/ && n < cells(path[i]); n++)
			use("GPIO" cell(path[i], n), node)
		if (path[i] ~ /\/pins$/ && !cells(parent(path[i]) "/brcm,pins"))
			for (n = split(text(path[i]), pins, " "); n; n--)
				use(toupper(pins[n]), node)
	}
}

function use_property(file,    node, n) {
	node = parent(file)
	if (node ~ /^\/(__|aliases)/ || !is_enabled(node))
		return

	if (file ~ /\/pinctrl-0$/) {
		for (n = 0; (node "/pinctrl-names") in size && n < cells(file); n++)
			use_group(node_of[cell(file, n)], node)
	} else if (file ~ /\/interrupts$/) {
		if (node_of[cell(node "/interrupt-parent", 0)] == gpio)
			use("GPIO" cell(file, 0), node)
	} else if (file ~ /\/pwms$/) {
		use_list(file, "pwm", pwm)
	} else if ((node "/gpio-hog") in size) {
		for (n = 0; parent(node) == gpio && n < cells(file); n += 2)
			use("GPIO" cell(file, n), node)
	} else if (file !~ /(nr|stp16dp05@0\/cs)-gpios$/) {
		use_list(file, "gpio", gpio)
	}
}

# The GPIOs come first, as their properties say what each is for.
function find_uses(    i) {
	for (i = 1; i <= files && gpio != ""; i++)
		if (path[i] ~ /[\/-]gpios?$/)
			use_property(path[i])
	for (i = 1; i <= files && gpio != ""; i++)
		if (path[i] ~ /\/(pinctrl-0|interrupts|pwms)$/)
			use_property(path[i])
}

function clash(resource) {
	if (resource in rival)
		return " is both " ours[resource] " and " rival[resource]
	if (resource in theirs)
		return " is both " ours[resource] " and " theirs[resource] source_of_node(owner[resource])
}

function wiring_of(chain,    jobs, i, pin, line) {
	for (i = split("OE LE SDO SDI CLK", jobs, " "); i; i--) {
		pin = pin_for[chain, jobs[i]]
		if (pin != "")
			line = line " " jobs[i] " " pin " (" (pin in PIN_OF ? PIN_OF[pin] : "none") ")"
	}
	return line == "" ? "" : chain ", with the header's pins:" line "\n"
}

function check_gpios(    i, wiring, hints, clashes) {
	for (i = 1; i <= entries; i++)
		if (kind[i] ~ /param$/ && is_ours(of[i]) && name[i] ~ /_pin$/ &&
		    (name[i] != "oe_pin" || can_dim(substr(HEADER[value[i]], 5))))
			hints = hints other_meaning(name[i], value[i])
	for (i = 1; i <= uses; i++)
		if (order[i] ~ /^GPIO/ && clash(order[i]) != "" && ++clashes)
			problem(order[i] clash(order[i]), "Give each signal a pin of its own, and reboot.\n" hints)
	for (i = 1; i <= chains; i++)
		wiring = wiring wiring_of(chain_of[chain_node[i]])

	if (wiring == "")
		note("cannot tell whether the chain's pins are free, as they are not the header's")
	else if (!clashes)
		ok("each pin has one job in the device tree", wiring hints)
}

function check_neighbour(node,    what, cure) {
	what = base(node) " is on SPI0"
	cure = "Wire the chain to pins of its own, with dtoverlay=stp16dp05-gpio, and reboot.\n"
	if (cell(node "/reg", 0) == 0)
		problem(what "'s CE0 like the chain, so one of them is lost" source_of_node(node), cure)
	else if (in_effect("stp16dp05", "keep_cs") == "off")
		problem(what " too, which has no chip selects now" source_of_node(node),
			cure "keep_cs will do only if the chips' SDO and that device do not share MISO.")
	else if (in_effect("stp16dp05", "no_sdo") == "off")
		note(what " too; cannot tell whether it fights the chips' SDO for MISO",
			"If it sends data, give the chain pins of its own, with dtoverlay=stp16dp05-gpio.")
}

# The channel of OE's pin, or nothing if that or the PWM is not the header's
function right_channel(chain) {
	return (chain, "dimming") in pin_for ? channel_of(pin_for[chain, "OE"]) : ""
}

function check_channel(chain, channel) {
	if (channel != "" && right_channel(chain) != "" && right_channel(chain) != channel)
		problem(chain " uses PWM channel " channel ", but " pin_for[chain, "OE"] " is channel " \
			right_channel(chain) " on this Pi", "Set pwm_channel=" right_channel(chain) ", and reboot.")
}

function check_pwm(chain, channel) {
	if (channel != "" && right_channel(chain) == "")
		note("cannot tell whether " chain " has the right PWM, and has it to itself")
	else if (channel == "" || right_channel(chain) != channel || checked[channel]++)
		return
	else if (clash("PWM" channel) != "")
		problem("PWM channel " channel clash("PWM" channel),
			"Move OE to a pin with a free channel, or add no_pwm, and reboot. Up to the Pi 4,\n" \
			"GPIO12 and GPIO18 share channel 0, and GPIO13 and GPIO19 share channel 1.")
	else if (has_audio)
		problem("analogue audio is on, and uses the PWM of " chain,
			"End config.txt with the lines [all], dtoverlay= and dtparam=audio=off, and reboot.")
	else
		ok(chain " has PWM channel " channel " to itself")
}

function check_pins(    i, node) {
	for (i = 1; i <= files && ("stp16dp05" in applied); i++) {
		node = parent(path[i])
		if (path[i] == spi0 "/" base(node) "/reg" && node != applied["stp16dp05"] && is_enabled(node))
			check_neighbour(node)
	}
	check_gpios()

	# A wrong channel comes first, as it may be why another chain has to share its own.
	for (i = 1; i <= chains; i++)
		check_channel(chain_of[chain_node[i]], cell(chain_node[i] "/pwms", 1))
	for (i = 1; i <= chains; i++)
		check_pwm(chain_of[chain_node[i]], cell(chain_node[i] "/pwms", 1))
}
