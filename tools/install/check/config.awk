# SPDX-License-Identifier: GPL-2.0-only
# Reads what config.txt means to say. Whether the firmware took it so is for the device
# tree to tell. Line N is at[N], and is head[N] with a comma before each of its items[N].
#
#   of[N]       the overlay that it is to load, from the file loads[N], unless misnamed[N]
#   scope[N]    the line whose overlay its items go to
#   skipped[N]  why the firmware passes it over; under[N] is a filter that may make it do so
#   flaw[N]     what the firmware may misread in it

function is_ours(overlay) { return overlay == ON_SPI0 || overlay == ON_GPIOS }

function add_line(start) {
	head[++lines] = start
	at[lines] = where
	skipped[lines] = elsewhere != "" ? elsewhere : blocked
	return lines
}

function kind_of(filter) {
	match(filter, /^(0x|[a-z?_-]*)/)
	return filter ~ /^(pi|cm)[0-9]/ ? "model" : substr(filter, 1, RLENGTH)
}

# Fills passed[filter], and known[kind of filter] where the running system can tell.
function find_filters(    models, count, i, list, type, filters) {
	count = split("Pi 500:pi5 pi500,Module 5:pi5 cm5,Pi 5:pi5,Pi 400:pi4 pi400," \
		"Module 4S:pi4 cm4s,Module 4:pi4 cm4,Pi 4:pi4,Module 3 Plus:pi3 pi3+ cm3 cm3+," \
		"Module 3:pi3 cm3,Pi 3.*Plus:pi3 pi3+,Pi 3:pi3,Pi 2:pi2,Module 0:pi0 pi0w pi02 cm0," \
		"Zero 2:pi0 pi0w pi02,Zero W:pi0 pi0w,Zero:pi0,Module:pi1 cm1,Pi Model:pi1", models, /[:,]/)
	for (i = 1; i < count && list == ""; i += 2)
		if (text("/model") ~ models[i])
			list = models[i + 1]
	if ("/serial-number" in size)
		list = list " 0x" substr(text("/serial-number"), size["/serial-number"] - 8)
	if (cell("/chosen/bootloader/tryboot", 0))
		list = list " tryboot"
	if ((type = int(cell("/system/linux,revision", 0) / 16) % 256))
		list = list sprintf(" board-type=0x%x board-type=%d", type, type)

	gsub(/0x0*/, "0x", list)
	for (i = split(list, filters, " "); i; i--)
		passed[filters[i]] = known[kind_of(filters[i])] = 1
	known["none"] = known["tryboot"] = 1
}

# Without the serial number or the monitor's name, since users pass our output on
function shown(filter) { return "[" (filter ~ /^0x/ ? "0x..." : filter ~ /^edid/ ? "EDID=..." : filter) "]" }

# A filter replaces the last of its kind, and combines with the others.
function enter(filter,    slot) {
	skipped[add_line(shown(filter))] = ""
	sub(/0x0*/, "0x", filter)
	slot = filter ~ /^board-type/ ? "model" : kind_of(filter)
	# The firmware's manual does not say whether a model's filter ends [none].
	if (slot == "model" && ("none" in section))
		section["none"] = "none?"
	section[slot] = filter
	if (filter == "all")
		split("", section)

	blocked = unsure = ""
	for (slot in section) {
		if (!(section[slot] in passed) && (kind_of(section[slot]) in known))
			blocked = "is under " shown(section[slot]) ", which this Pi skips"
		else if (!(section[slot] in passed))
			unsure = shown(section[slot])
	}
}

# Takes out of line N what the firmware may stumble on. A label may have spaces.
function tidy(n, line,    full, label, extras, commas) {
	full = length(line)
	has_comment = sub(line ~ /label=/ ? "[ \t]+#.*" : "[ \t]*#.*", "", line)
	extras = line ~ /[=, ]["']/ && gsub(/["']/, "", line)
	extras += gsub(/[ \t]+=[ \t]*|=[ \t]+/, "=", line) + gsub(/[ \t]+,[ \t]*|,[ \t]+/, ",", line)
	sub(/^[A-Za-z_]+[= \t][ \t]*/, "", line)
	label = match(line, /label=[^,]*/) ? substr(line, RSTART, RLENGTH) : ""
	sub(/label=[^,]*/, SUBSEP, line)
	commas = gsub(/[ \t]+/, ",", line)

	flaw[n] = has_comment ? "A comment needs a line of its own." : \
		commas ? "A parameter goes after a comma, not a space." : \
		extras ? "The firmware may keep spaces and quotes." : \
		full > 98 ? "The line has " full " characters, and the firmware reads 98." : ""
	return match(line, SUBSEP) ? substr(line, 1, RSTART - 1) label substr(line, RSTART + 1) : line
}

# Its printable words, of which an overlay's are its nodes, labels and parameters
function words_in(file,    line, words) {
	while (file != "" && (getline line < file) > 0)
		words = words " " line " "
	close(file)
	gsub(/[^!-~]+/, " ", words)
	return words
}

# The boot partition ignores case. A name with .dtbo is a path from its top. A Pi 5 may have its own.
function take_overlay(n, given,    plain) {
	head[last_overlay = n] = "dtoverlay=" (report ? base("/" given) : given)
	items[n] = substr(items[n], length(given) + 2)
	sub(/^:/, ",", items[n])
	of[n] = plain = substr(tolower(given), 1, match(tolower(given), /(-overlay)?$/) - 1)
	loads[n] = given ~ /\.dtbo$/ ? boot "/" given : overlays plain ".dtbo"
	if (is_pi5 && words_in(overlays plain "-pi5.dtbo") != "")
		loads[n] = overlays plain "-pi5.dtbo"
	gsub(/^.*\/|\.dtbo$/, "", of[n])

	open_scope = skipped[n] == "" ? n : open_scope
	if (of[n] ~ /sta?p[01]/ && (has_comment && items[n] == "" || !is_ours(plain) && words_in(loads[n]) == "")) {
		misnamed[n] = of[n]
		of[n] = of[n] ~ /gpio/ ? ON_GPIOS : ON_SPI0
		items[n] = (misnamed[n] ~ PARTS "$" && misnamed[n] != ON_SPI0 ? ",part=" misnamed[n] : "") items[n]
	}
}

function take_line(n, raw, line,    list) {
	has_stale = elsewhere != ""
	items[n] = "," (list = tidy(n, line))
	if (!(is_flawed[n] = flaw[n] != "") && (raw != line || line !~ /^[a-z_]+[= \t]/))
		flaw[n] = "A line begins in lower case, and has no space or byte-order mark around it."
	if (tolower(line) !~ /^[a-z_]*param/)
		take_overlay(n, substr(list, 1, match(list, /[,:]|$/) - 1))
	scope[n] = skipped[n] == "" ? open_scope : last_overlay
	under[n] = unsure != "" ? unsure : under[scope[n]]
}

function read_config(folder, file,    raw, line, number) {
	open[file] = 1
	while ((getline raw < (folder file)) > 0) {
		where = file ":" (++number)
		sub(/\r$/, "", raw)
		line = raw
		gsub(/^(\357\273\277)?[ \t]*|[ \t]+$/, "", line)

		if (match(line, /^\[[^]]*\]/))
			enter(tolower(substr(line, 2, RLENGTH - 2)))
		else if (blocked elsewhere == "" && sub(/^include[ \t]+/, "", line) && !open[line])
			read_config(folder, line)
		else if (tolower(line) ~ /^(dt|device_tree_)(overlay|param)[= \t]/)
			take_line(add_line(""), raw, line)
		else if (match(line, /^gpio=[-0-9,]+=[a-z0-9,]+/))
			add_line(substr(line, 1, RLENGTH))
	}
	close(folder file)
	open[file] = 0
}
