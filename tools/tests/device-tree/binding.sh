# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The binding, its examples, and the overlays' nodes.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

BINDING=$TOP/Documentation/devicetree/bindings/leds/st,stp16dp05.yaml

is_a_valid_schema() {
	local kernel

	kernel=$(KERNEL=6.12 "$TOP/tools/rigs/kernel/source.sh")/Documentation/devicetree/bindings
	mkdir -p schemas/leds schemas/spi
	cp "$BINDING" "$kernel"/leds/{common,leds-class-multicolor}.yaml schemas/leds
	# Without its references to every SPI host's own properties
	sed '/^allOf:/,/^$/d' "$kernel/spi/spi-peripheral-props.yaml" \
		>schemas/spi/spi-peripheral-props.yaml
	silent dt-doc-validate -u schemas schemas/leds/st,stp16dp05.yaml
	dt-mk-schema -j schemas >schema.json
}

# What the schemas say of the chain's node and its children
complaints() {
	dt-validate -s schema.json "$1" >said 2>&1 || fail "$(cat said)"
	sed -En '/(led-controller|stp16dp05)@/p' said
}

examples_validate() {
	dt-extract-example "$BINDING" >example.dts
	compile_dts example.dts example.dtb
	equal "$(dtc -q -I dtb example.dtb | grep -c 'compatible = "st,')" 2
	silent complaints example.dtb
}

# The manual's example, added to the kernel's own tree for that board
other_board_validates() {
	local trees

	trees=$(KERNEL=6.12 "$TOP/tools/rigs/kernel/source.sh")/arch/arm/boot/dts/ti/omap
	{
		echo "#include \"$trees/am335x-boneblack.dts\""
		sed -n '/^An example/,$ s/^   //p' "$TOP/Documentation/leds/stp16dp05/other-boards.rst"
	} >other.dts
	compile_dts other.dts other.dtb -i "$trees"
	equal "$(dtc -q -I dtb other.dtb | grep -c 'compatible = "st,stp16dp05"')" 1
	silent complaints other.dtb
}

# validates OVERLAY...
validates() {
	wire_pi . "$@" </dev/null
	# This dt-validate cannot read an empty list of GPIOs.
	fdtput -d board.dtb /spi@d001000 cs-gpios
	silent complaints board.dtb
}

# rejects WORD FDTPUT-OPTION NODE ARGUMENTS...: one change to a good tree
rejects() {
	local word=$1 option=$2 node=$3

	shift 3
	cp board.dtb wrong.dtb
	fdtput "$option" wrong.dtb "/spi@d001000/stp16dp05@0$node" "$@"
	matches "$(complaints wrong.dtb)" "*$word*"
}

# accepts PROPERTY STRING...
accepts() {
	cp board.dtb changed.dtb
	fdtput -ts changed.dtb /spi@d001000/stp16dp05@0 "$@"
	silent complaints changed.dtb
}

accepts_without() {
	cp board.dtb changed.dtb
	fdtput -d changed.dtb /spi@d001000/stp16dp05@0 "$1"
	silent complaints changed.dtb
}

rejects_for_the_slower_part() {
	accepts compatible st,stp16c596
	fdtput -tu changed.dtb /spi@d001000/stp16dp05@0 spi-max-frequency 26000000
	matches "$(complaints changed.dtb)" "*26000000*"
}

# differences [SED-SCRIPT [SED-SCRIPT]]: between unmet.c and the binding, each changed by its script
differences() {
	sed "${1:-}" "$TOP/drivers/leds/stp16dp05/unmet.c" >unmet.c
	sed "${2:-}" "$BINDING" >binding.yaml
	/usr/bin/python3 "$TEST_DIR/device-tree/compare_unmet.py" unmet.c binding.yaml \
		"$(KERNEL=6.12 "$TOP/tools/rigs/kernel/source.sh")/Documentation/devicetree/bindings"
}

a_change_to_either_is_noticed() {
	matches "$(differences '/"vdd-supply"/d')" "vdd-supply: the binding has it in CHAIN*"
	matches "$(differences '/"led-pattern"/d')" "led-pattern: LED inherits it*"
	matches "$(differences '/"sck-gpio"/d')" "sck-gpio: gpiolib takes it*"
	matches "$(differences '/"pwms"/s/CHAIN/& | STP16_ANY_LED/')" "pwms: the table obeys it in LED*"
	matches "$(differences '' 's/^  vdd-supply:/  st,gain:/')" "st,gain: *vdd-supply: *"
}

need_packages dt-schema device-tree-compiler python3-ruamel.yaml
check "unmet.c agrees with the binding" silent differences
check "a change to either is noticed" a_change_to_either_is_noticed
check "is a valid schema" is_a_valid_schema
check "the examples validate" examples_validate
check "the example for other boards validates" other_board_validates
check "stp16dp05-gpio validates" validates stp16dp05-gpio
check "stp16dp05,no_oe validates" validates stp16dp05,no_oe,no_sdo,leds=3
check "stp16dp05 validates" validates stp16dp05
check "example-panel validates" validates stp16dp05 example-panel
check "accepts a sleep state" accepts pinctrl-names default gpio init sleep
check "accepts a sleep state before gpio" accepts pinctrl-names default sleep gpio
check "accepts LE on the chip select" accepts_without latch-gpios
check "accepts a fallback" accepts compatible st,stp16dpps05 st,stp16dp05
check "accepts a single string" accepts compatible st,stp16dpps05
check "rejects a fallback that would send keys" rejects compatible -ts "" compatible \
	st,stp16cp05 st,stp16dp05
check "rejects 65 chips" rejects 65 -tu "" '#daisy-chained-devices' 65
check "rejects a fast clock" rejects 31000000 -tu "" spi-max-frequency 31000000
check "rejects a fast clock for the STP16C596" rejects_for_the_slower_part
check "rejects sck-gpios without its state" rejects pinctrl-names -ts "" pinctrl-names default
check "rejects a short interval" rejects scan-interval-ms -tu "" st,scan-interval-ms 50
check "rejects an unknown property" rejects st,gain -tu "" st,gain 1
check "rejects an output out of range" rejects 1024 -tu /led@1 reg 1024
