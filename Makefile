# SPDX-License-Identifier: GPL-2.0-only
# The kernel's build reads Kbuild instead of this file.

# Yocto sets KERNEL_SRC.
KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)
DTC ?= dtc

# For "make -f", from a user's own folder
HERE := $(patsubst %Makefile,%,$(strip $(MAKEFILE_LIST)))

OVERLAYS := dts/stp16dp05.dtbo dts/stp16dp05-gpio.dtbo

.PHONY: modules modules_install headers-exist dtbs install uninstall deb sim demo shell test \
	test-all coverage bench upstream lint clean help

modules: headers-exist ## Build the driver [KDIR=dir ARCH=.. CROSS_COMPILE=..]; the default
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules
	cp drivers/leds/stp16dp05/leds-stp16dp05.ko .

modules_install: headers-exist ## Install the module that was built, alone [INSTALL_MOD_PATH=dir]
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules_install

headers-exist:
	@test -d "$(KDIR)" || { echo "error: no kernel headers in $(KDIR);" \
		"install them, or set KDIR" >&2; exit 1; }

dtbs: $(OVERLAYS) ## Build the Raspberry Pi overlays

# To dtc, a fragment lacks its node's "reg", and the parameter "label" is no string.
dts/%.dtbo: dts/%.dts dts/stp16dp05-common.dtsi
	$(DTC) -@ -W no-unit_address_vs_reg -W no-label_is_string -I dts -O dtb -o $@ $<

install: ## Install the driver through DKMS, the overlays and the commands [DESTDIR=dir]
	@tools/install/install.sh install

uninstall: ## Undo "make install"
	@tools/install/install.sh uninstall

deb: ## Build a DKMS package in .build/
	@tools/install/deb.sh

# These are the user's text, so make must leave each $ in them alone.
$(foreach name,RUN NAMES OVERLAY,$(eval sim shell: export override $(name) := $$(value $(name))))

# The names of the variables on the command line, unless they may be another Makefile's
GIVEN = $(if $(filter 0,$(MAKELEVEL)),$(foreach name,$(.VARIABLES), \
	$(if $(findstring command,$(origin $(name))),$(name))))

sim shell: export SIM_VARIABLES = $(GIVEN)
sim shell: export SIM_GOALS = $(MAKECMDGOALS)
sim shell: export SIM_CALLER = $(value PWD)

sim: ## Your program on simulated chips [CHIPS=n NAMES=list.csv OVERLAY=file.dts RUN=command ..]
	@exec "$(HERE)tools/sim/run.sh"

demo: ## Show the driver at work on simulated chips
	@exec "$(HERE)tools/sim/demo.sh"

shell: ## A prompt on two simulated chips
	@CHIPS=$${CHIPS:-2} exec "$(HERE)tools/sim/run.sh"

test: ## A quick test of every feature [KERNEL=6.1|6.12|7.x TESTS="feature or group.." PI_DTBS=dir]
	@tools/tests/run.sh quick $(TESTS)

test-all: ## Every test, with the same variables
	@tools/tests/run.sh all $(TESTS)

coverage: ## The driver's line coverage in the last "make test" or "make test-all"
	@tools/tests/coverage.sh

bench: ## Measure the driver beside gpio-74x164 and leds-gpio
	@tools/bench/run.sh

upstream: ## Copy the driver into the newest kernel tree, and run that tree's checks
	@tools/upstream/check.sh

lint: ## Run the static checks
	@tools/tests/lint.sh

clean: ## Remove what was built here; the kernels stay in their cache
	rm -rf .build $(OVERLAYS)
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name Module.symvers \
		-o -name modules.order \) -exec rm {} +

help: ## This list
	@sed -n 's/^\([a-z_-]*\):.*## \(.*\)/make \1\t\2/p' Makefile | expand -t 22
