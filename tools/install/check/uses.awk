# SPDX-License-Identifier: GPL-2.0-only
# Who has each resource, such as GPIO12 or PWM channel 0, and by which line.
# pin_for[chain, job] has the chains' own, and theirs[] says what owner[] does with the others.

BEGIN {
	# Pins 1 to 40. ID is for a HAT's EEPROM.
	for (i = split("3.3V 5V 2 5V 3 GND 4 14 GND 15 17 18 27 GND 22 23 3.3V 24 10 GND 9 25 11 8 " \
	     "GND 7 ID_SD ID_SC 5 GND 6 12 13 GND 19 16 26 20 GND 21", HEADER, " "); i; i--)
		if (sub(/^[0-9]+$/, "GPIO&", HEADER[i]))
			PIN_OF[HEADER[i]] = i
	# By the property, or for SPI0 by the pin
	count = split("latch-gpios LE enable-gpios OE sck-gpios CLK mosi-gpios SDI miso-gpios SDO " \
		"pwms dimming GPIO11 CLK GPIO10 SDI GPIO9 SDO", words, " ")
	for (i = 1; i < count; i += 2)
		JOB[words[i]] = words[i + 1]
}

function channel_of(pin,    n) {
	if ((n = substr(pin, 5) + 0) ~ (is_pi5 ? "^1[234589]$" : "^1[2389]$"))
		return "PWM channel " (is_pi5 ? n - (n < 16 ? 12 : 16) : n % 2)
}

# The lines of others whose overlay has a word that matches, or whose parameter is that node's
function source_of(pattern, node,    n, name, found) {
	for (n = 1; n <= lines_read; n++)
		if (!is_ours(of[n]) && skipped[n] == "" && words_in(loads[n]) ~ (" (" pattern ")[ @]"))
			found = found "; see " at[n] ": dtoverlay=" of[n]
	for (name in stock)
		if (node != "" && stock[name] && node_of[cell("/__overrides__/" name, 0)] == node)
			found = found "; see " at[stock_at[name]] ": dtparam=" name "=on"
	return found
}

# Many overlays may name a node, but few its pin group.
function source_of_node(node, group,    found) {
	if (node == "" || labels[group] != "" && (found = source_of(substr(labels[group], 2))) != "")
		return found
	return source_of(substr(base(node), 1, match(base(node), /@|$/) - 1) labels[node], node)
}

function use(resource, node, property, group,    job) {
	# A node may give one pin as a GPIO, in its pin state and as its interrupt.
	if (used[resource, node]++ && property !~ /gpios$/)
		return

	job = node == spi0 && resource in JOB ? JOB[resource] : JOB[property]
	if (node in chain_of && job != "")
		return pin_for[chain_of[node], job] = resource
	if (node == spi0 && theirs[resource] != "")
		return

	theirs[resource] = (property == "cs-gpios" ? "a chip select of " : "used by ") base(node)
	owner[resource] = node
	group_of[resource] = group
	if (node == pwm && resource ~ /^GPIO/ && channel_of(resource) != "")
		use(channel_of(resource), node, property, group)
}

# A phandle and its provider's cells, again and again
function use_list(file, type, wanted_provider, prefix,    n, provider) {
	for (n = 0; n < cells(file); n += 1 + cell(provider "/#" type "-cells", 0))
		if ((provider = node_of[cell(file, n)]) == wanted_provider)
			use(prefix cell(file, n + 1), parent(file), base(file))
}

# The Pi 5's driver takes "pins" only where a group has no "brcm,pins".
function use_group(group, node,    i, n, pins) {
	for (i = 1; i <= files && index(group, gpio "/") == 1; i++) {
		if (index(path[i], group "/") != 1)
			continue
		for (n = 0; path[i] ~ /brcm,pins$/ && n < cells(path[i]); n++)
			use("GPIO" cell(path[i], n), node, "", group)
		if (path[i] ~ /\/pins$/ && !cells(parent(path[i]) "/brcm,pins"))
			for (n = split(text(path[i]), pins, " "); n; n--)
				use(toupper(pins[n]), node, "", group)
	}
}

function use_property(file,    node, n) {
	if ((node = parent(file)) ~ /^\/(__|aliases)/ || !is_enabled(node))
		return
	if (file ~ /\/pinctrl-0$/) {
		for (n = 0; (node "/pinctrl-names") in size && n < cells(file); n++)
			use_group(node_of[cell(file, n)], node)
	} else if (file ~ /\/interrupts$/) {
		if (node_of[cell(node "/interrupt-parent", 0)] == gpio)
			use("GPIO" cell(file, 0), node)
	} else if (file ~ /\/pwms$/) {
		use_list(file, "pwm", pwm, "PWM channel ")
	} else if ((node "/gpio-hog") in size) {
		for (n = 0; parent(node) == gpio && n < cells(file); n += 2)
			use("GPIO" cell(file, n), node)
	} else if (file !~ /(nr|stp16dp05@0\/cs)-gpios$/) {
		use_list(file, "gpio", gpio, "GPIO")
	}
}

# A chain's GPIOs come first, as their properties say what each is for. Lines such as
# gpio=4,17-19=op,dh go to set_by[].
function find_uses(    round, i, n, fields) {
	for (round = 0; round < 2 && gpio != ""; round++)
		for (i = 1; i <= files; i++)
			if (path[i] ~ (round ? "/(pinctrl-0|interrupts|pwms)$" : "[/-]gpios?$"))
				use_property(path[i])
	for (i = 1; i <= lines; i++)
		for (n = 0; n <= 27 && head[i] ~ /^gpio=/ && skipped[i] == "" && split(head[i], fields, "="); n++)
			if (is_listed(fields[2], n))
				set_by["GPIO" n] = i
}
