# SPDX-License-Identifier: GPL-2.0-only
# Our overlays' parameters: what the running tree has of each, and what was meant by one

BEGIN {
	ON_SPI0 = "stp16dp05"
	ON_GPIOS = "stp16dp05-gpio"
	HELP = "/usr/share/leds-stp16dp05/README"
	PARTS = "^(stp16dpp?s?05|stap16dpp?s05|sta?p08dp05|stp(08cp|16cp(p?s)?)05|stp16c(pc26|596))"
	# Each one's default, and its property: a string, the cell :N, or on if it is there (?),
	# is missing (!) or has cells (+). enable_pin counts as oe_pin with no_pwm.
	count = split("part=stp16dp05=compatible label==label chips=1=st,chain-length:0 " \
		"leds==st,num-leds:0 speed=4000000=spi-max-frequency:0 rext==st,rext-ohms:0 " \
		"scan_interval==st,scan-interval-ms:0 scan_lit_only=off=st,scan-lit-only? " \
		"clk_pin=22=../sck-gpios:1 sdi_pin=23=../mosi-gpios:1 sdo_pin=24=../miso-gpios:1 " \
		"le_pin=25=latch-gpios:1 oe_pin=12=enable-gpios:1 enable_pin==enable-gpios:1 " \
		"pwm_channel=0=pwms:1 pwm_period=50000=pwms:2 no_pwm=off=pwms! no_oe=off=enable-gpios! " \
		"no_sdo=off=spi-rx-bus-width? keep_cs=off=../cs-gpios+", words, /[ =]/)
	for (i = 1; i < count; i += 3) {
		DEFAULT[KEY[++keys] = words[i]] = words[i + 1]
		PROPERTY[words[i]] = words[i + 2]
	}
}

function has_param(overlay, key) { return key in PROPERTY && key !~ (overlay == ON_SPI0 ? "^(clk|sd)" : "^keep") }

# Nothing, if it is neither a number nor a word for on or off
function number(given,    n, i) {
	if ((given = tolower(given)) !~ /^0x[0-9a-f]+$/)
		return given ~ /^(y|yes|on|true)$/ ? 1 : given ~ /^([0-9]+|no?|off|false)$/ ? given + 0 : ""
	for (i = 3; i <= length(given); i++)
		n = n * 16 + index("123456789abcdef", substr(given, i, 1))
	return n
}

function in_effect(overlay, key,    file, how) {
	if (!(overlay in applied) || !has_param(overlay, key))
		return ""
	file = applied[overlay] "/" PROPERTY[key]
	sub(/[^\/]*\/\.\.\//, "", file)
	how = match(file, /(:.|[?!+])$/) ? substr(file, RSTART) : ""
	file = substr(file, 1, length(file) - length(how))

	if (how == "")
		return substr(text(file), key == "part" ? 4 : 1)
	if (how !~ /:/)
		return (how == "+" ? cells(file) : (file in size) == (how == "?")) ? "on" : "off"
	return cells(file) ? sprintf("%.0f", cell(file, substr(how, 2) + 0)) : key == "chips" ? "1" : ""
}

function is_in_effect(overlay, key, given,    has) {
	if ((has = in_effect(overlay, key)) == "" || key ~ /^(label|part)$/)
		return has != "" && has == (key == "part" ? tolower(given) : given)
	return number(has) == (has ~ /^o/ ? number(given) != 0 : number(given))
}

# The one of ours that it is, or else becomes by dropping at most one letter from each
function meant_key(a,    k, i, j) {
	for (k = 1; k <= keys && !(a in PROPERTY); k++)
		for (i = 0; i <= length(a); i++)
			for (j = 0; j <= length(KEY[k]); j++)
				if (substr(a, 1, i) substr(a, i + 2) == substr(KEY[k], 1, j) substr(KEY[k], j + 2))
					return KEY[k]
	return a in PROPERTY ? a : ""
}

# The value itself if it is a good one, or nothing if there is no telling. Sets the rule for it.
function meant_value(key, given,    low, unit) {
	low = tolower(given)
	rule = "Give a part that " HELP " lists, without the package's letters."
	if (key == "part" && !(low ~ PARTS "$" && given == toupper(low)))
		return match(low, PARTS) ? substr(low, 1, RLENGTH) : ""
	rule = "A switch is on or off, in lower case."
	if (PROPERTY[key] !~ /:/)
		return key ~ /^(label|part)$/ ? given : number(low) == "" ? "" : low

	rule = "A number has no unit, and no leading 0, which makes it octal."
	unit = key low ~ /^speed[0-9.]+m/ ? 1e6 : key low ~ /^((speed|rext).*k|scan.*[0-9]s)/ ? 1e3 : 1
	sub(/k/, ".", low)
	sub(/^gpio/, "", low)
	given = unit > 1 || low ~ /^[0-9]+(ms|ns|r|ohms?)?$/ ? sprintf("%.0f", low * unit) : number(low) == "" ? "" : given
	# Three Compute Modules bring out more than the header has.
	if (key !~ /_pin$/ || number(given) + 0 <= 27 || "cm1" in passed || "cm3" in passed || "cm4s" in passed)
		return given
	rule = key " takes a GPIO's number" (given in HEADER ? ", and header pin " given " is " HEADER[given] : "") "."
	return HEADER[given] ~ /^GPIO/ ? substr(HEADER[given], 5) : ""
}
