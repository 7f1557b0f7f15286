# SPDX-License-Identifier: GPL-2.0-only
# What a chain takes whole, and other lines can take back: SPI0, and the headphone jack's PWM

# SPI0 is to hold its pins up to that one.
function give_to_spi0(last,    n) {
	for (n = 7; n <= 11; n++)
		if (theirs["GPIO" n] == "" || owner["GPIO" n] == spi0)
			theirs["GPIO" n] = n <= last ? "a chip select of SPI0" : ""
}

function lose_spi0(what, hint) { problem(what, hint); must_leave = 1 }

function check_neighbour(node) {
	if (cell(node "/reg", 0) == 0)
		lose_spi0(base(node) " is on SPI0's CE0 like the chain, so one of them is lost" source_of_node(node))
	else if (ON_SPI0 in applied ? !cells(spi0 "/cs-gpios") : !wanted(ON_SPI0, "keep_cs"))
		lose_spi0(base(node) " is on SPI0 too, which has no chip selects beside the chain" source_of_node(node),
			"keep_cs will do only if the chips' SDO and that device do not share MISO.")
	else if (!wanted(ON_SPI0, "no_sdo"))
		note(base(node) " is on SPI0 too; cannot tell whether it fights the chips' SDO for MISO",
			"If it sends data, give the chain pins of its own, with dtoverlay=" ON_GPIOS ".")
}

function check_spi0(    i, node) {
	for (i = 1; i <= files; i++)
		if (path[i] == spi0 "/" base(node = parent(path[i])) "/reg" && is_okay(node) &&
		    base(node) !~ (ON_SPI0 in applied ? "^stp16dp05@0$" : "^spidev"))
			check_neighbour(node)

	if (!is_enabled(spi0) && ON_SPI0 in home)
		unsettled[ON_SPI0] = 1
	# An overlay is applied after the parameters in its own scope.
	if (!is_enabled(spi0) && !must_leave && ON_SPI0 in home && scope[stock_at["spi"]] > home[ON_SPI0] && !stock["spi"]) {
		problem(at[stock_at["spi"]] ": dtparam=spi=off switches off SPI0, the chain's bus")
		restock("spi", "")
	} else if (!is_enabled(spi0) && !must_leave && ON_SPI0 in applied) {
		problem("SPI0, the chain's bus, is switched off" (must_leave = source_of("spi0")))
	} else if (gpio != "" && is_enabled(spi0) && (!used["GPIO9", spi0] || ON_SPI0 in applied && used["GPIO11", spi0])) {
		lose_spi0("SPI0 has other pins than the chain needs" source_of("spi0_pins"))
	}
	if (!(ON_SPI0 in applied) || wanted(ON_SPI0, "keep_cs"))
		give_to_spi0(wanted(ON_SPI0, "keep_cs") ? 8 : 0)
}

function leave_spi0() {
	if (ON_GPIOS in home)
		no_cure = "Wire both chains in series on " ON_GPIOS ", and take out the line of " ON_SPI0 "."
	else if (set(ON_SPI0, "keep_cs", ""))
		must_rewire = edited[load(ON_SPI0, ON_GPIOS)] = 1
	give_to_spi0(11)
}

# The last value on a kernel command line counts.
function jack_is_on(file,    words) {
	return match(words = words_in(file), /.* snd_bcm2835.enable_headphones=./) && substr(words, RLENGTH, 1) == 1
}

# Without vc4-kms-v3d, the jack's driver makes HDMI sound too.
function check_jack(chain,    where, hdmi) {
	where = stock_at["audio"] ? at[stock_at["audio"]] ": dtparam=audio" : "the kernel's command line"
	hdmi = source_of("[^ ]*enable_hdmi=0") != "" ? "" : "HDMI sound goes too. To keep it, have " \
		"audio=on and no audio=off, and add\nsnd_bcm2835.enable_headphones=0 to the one line in " cmdline ".\n"
	if (has_jack && jack_is_on("/proc/cmdline")) {
		problem("analogue audio is on, and uses the PWM of " chain "; see " where)
		costs = costs "That silences the headphone jack. To give up dimming instead, add no_pwm to our line.\n" hdmi
		has_jack = stock["audio"] && restock("audio", ",audio=off")
	} else if (has_jack && hdmi != "" && !stock["audio"] && words_in("/proc/cmdline") ~ /enable_hdmi=1.*hdmi=0/) {
		note(where "=off silences the headphone jack, and there is no vc4-kms-v3d", hdmi)
	}
	ok(chain " has " pin_for[chain, "dimming"] " to itself")
}

function check_resources(    c, jack, spidev) {
	if (ON_SPI0 in home || ON_SPI0 in applied && is_empty(unsettled))
		check_spi0(chain_name[++chains] = ON_SPI0)
	if (ON_GPIOS in home || ON_GPIOS in applied && is_empty(unsettled))
		chain_name[++chains] = ON_GPIOS
	# Unlike the stock dtparam=audio=on, these show that somebody wants the jack.
	if ((has_jack = !is_pi5 && !is_blacklisted))
		jack = source_of("[^ ]*enable_headphones=1") (jack_is_on(cmdline) ? "; see " cmdline : "")
	if (jack != "" && jack_is_on("/proc/cmdline"))
		theirs["PWM channel 0"] = theirs["PWM channel 1"] = "used by analogue audio" jack

	check_pins()
	if (wiring() != "")
		ok("each pin has one job in the device tree", wiring())
	else if (chains && !problems)
		note("cannot tell whether the chain's pins are free, as they are not the header's")
	for (c = 1; c <= chains; c++)
		if (pin_for[chain_name[c], "dimming"] != "")
			check_jack(chain_name[c])

	# The second round gives other lines back what they have lost, and names no more problems.
	is_trial = 1
	if (jack != "" && stock_at["audio"] && !stock["audio"] && !jack_is_on("/proc/cmdline")) {
		note(at[stock_at["audio"]] ": dtparam=audio=off silences another line's audio" jack, problems ? "" : "To get it back:")
		theirs["PWM channel 0"] = theirs["PWM channel 1"] = "used by analogue audio" restock("audio", "")
	}
	if (ON_SPI0 in home && !must_leave && (spidev = source_of("spi0_cs_pins", spi0)) != "")
		note("there is no /dev/spidev0.* beside the chain" spidev,
			"The chain does not need that line. Only if a program needs spidev, take " ON_GPIOS (problems ? "." : ":"))
	if (must_leave || spidev != "" && !problems && !(ON_GPIOS in home))
		leave_spi0()
	check_pins()
}
