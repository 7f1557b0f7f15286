# SPDX-License-Identifier: GPL-2.0-only
# Whether a list such as 3,17-18 has that number
function is_listed(list, n,    ranges, i) {
	for (i = split(list, ranges, ","); i; i--)
		if (n >= ranges[i] + 0 && n <= substr(ranges[i], index(ranges[i], "-") + 1) + 0)
			return 1
}
