# SPDX-License-Identifier: GPL-2.0-only
# The running device tree. The input is "wc -c" of its files, then their bytes as numbers.

$2 ~ /^\.\// {
	start[path[++files] = substr($2, 2)] = total + 0
	total += size[path[files]] = $1
}

$2 !~ /^(\.\/|total)/ {
	for (i = 1; i <= NF; i++)
		byte[bytes++] = $i
}

function parent(file) { return substr(file, 1, match(file, /\/[^\/]*$/) - 1) }
function base(file) { return substr(file, length(parent(file)) + 2) }
function cells(file) { return (file in size) ? int(size[file] / 4) : 0 }
function is_okay(node) { return text(node "/status") ~ /^(ok|$)/ }
function is_enabled(node) { return node == "" || (is_okay(node) && is_enabled(parent(node))) }

function cell(file, n,    at) {
	at = start[file] + 4 * n
	return n < cells(file) ? ((byte[at] * 256 + byte[at + 1]) * 256 + byte[at + 2]) * 256 + byte[at + 3] : ""
}

# A list comes with spaces between its strings.
function text(file,    i, all) {
	for (i = 0; (file in size) && i < size[file] - 1; i++)
		all = all sprintf("%c", byte[start[file] + i] ? byte[start[file] + i] + 0 : 32)
	return all ""
}

# Fills node_of[phandle], labels[node], chain_of[a chain's node or bus], which is its name,
# applied[our overlay], which is its chain's node, and chain_name[1 to chains] for the others.
function index_tree(    i, node, word) {
	gpio = text("/__symbols__/gpio")
	spi0 = text("/__symbols__/spi0")
	pwm = text("/__symbols__/pwm")
	is_pi5 = text("/compatible") ~ /bcm2712/
	for (i = 1; i <= files; i++) {
		node = parent(path[i])
		word = base(path[i])
		if (node == "/__symbols__") {
			labels[text(path[i])] = labels[text(path[i])] "|" word
		} else if (word == "phandle") {
			node_of[cell(path[i], 0)] = node
		} else if (word == "compatible" && text(path[i]) ~ /^st,sta?p[01]/ && is_okay(node)) {
			word = node == spi0 "/stp16dp05@0" ? ON_SPI0 : base(node)
			word = node == "/spi-stp16dp05/stp16dp05@0" ? ON_GPIOS : word
			chain_of[node] = chain_of[parent(node)] = word
			if (is_ours(word))
				has_chain = applied[word] = node
			else if (is_enabled(node))
				has_chain = chain_name[++chains] = word
		}
	}
}
