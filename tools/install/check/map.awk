# SPDX-License-Identifier: GPL-2.0-only
# Names the broken LEDs of leds_of(), and draws all outputs. OUT0 is pin 5 of every part.

BEGIN { width = part ~ /p08/ ? 8 : 16 }

{
	getline verdict < ($2 "/fault")
	close($2 "/fault")
	signs[n = $1 + 0] = is_listed(faulty, n) ? "X" : is_listed(ignored, n) ? "i" : verdict == "untested" ? "?" : "o"
	if (signs[n] == "X" && ++count <= 8 && sub(/.*\//, ""))
		printf "      %s is open or shorted: chip %d, OUT%d, pin %d\n", $0, n / width, n % width, n % width + 5
}

END {
	printf "%s      OUT     ", (count > 8 ? "      So are " count - 8 " more, which the map shows.\n" : "")
	for (n = 0; n < width; n++)
		printf "%3d", n
	for (n = 0; n < outputs; n++)
		printf "%s%3s", n % width ? "" : sprintf("\n      chip %-3d", n / width), (n in signs) ? signs[n] : "."
	print "\n      o good, X open or shorted, ? untested, i ignored, . no LED; chip 0 is next to the host"
}
