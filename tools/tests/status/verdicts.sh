# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "stp16dp05 status" on the real driver. The board judges the table, and keeps the other two forms
# of each scene in said/, for the programs that would read them.

# shellcheck source=tools/tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

ODD_NAME='panel::a"b\\c\nd} 1\u001b[2J'

# json SCENE EXPRESSION: of "chain", which is each one by its label, as JSON again
json() {
	/usr/bin/python3 - "said/$1.json" "$2" <<-'PYTHON'
		import json, sys
		chain = {one["label"]: one for one in json.load(open(sys.argv[1], "rb"))["chains"]}
		print(json.dumps(eval(sys.argv[2])))
	PYTHON
}

json_has_each_field() {
	equal "$(json broken 'chain["small"]["broken"]')" \
		'[{"name": "small::indicator-9", "color": "", "output": 9, "chip": 1, "out": 1, "pin": 6}]'
	equal "$(json broken '[lamp["color"] for lamp in chain["panel"]["broken"]][-2:]')" '["green", "red"]'
	equal "$(json no-readback '[chain["small"][key] for key in ("part", "verdict", "cause")]')" \
		'["stp08dp05", "error", "no-readback"]'
	matches "$(json no-readback 'chain["small"]["cure"]')" '\["Check VDD*"\]'
	equal "$(json healthy '[chain[label]["scans"] for label in ("small", "tied")]')" "[1, null]"
	equal "$(json all-broken '[lamp["output"] for lamp in chain["long"]["broken"]] == [*range(1024)]')" true
	equal "$(json no-chain chain)" "{}"
}

names_stay_text_in_json() {
	equal "$(json broken '[lamp["name"] for lamp in chain["panel"]["broken"]][:3]')" \
		"[\"panel:red:T\\u00fcr 1!2\", \"${ODD_NAME/\"/\\\"}\", \"panel::caf\\\\xe9\"]"
}

promtool_takes_each_scene() {
	local file

	for file in said/*.prom; do
		silent "$PROMTOOL" check metrics <"$file"
	done
}

# alerts SCENE COUNTER [LABELS...]: just these, from the manual's rule, once the scene has stood for
# 15 minutes. COUNTER is what the counters gain each minute.
alerts() {
	/usr/bin/python3 - "said/$1.prom" "${@:2}" >test.yml <<-'PYTHON'
		import json, sys
		file, gain, *expected = sys.argv[1:]
		samples = [line.rsplit(" ", 1) for line in open(file, encoding="utf-8") if line[0] != "#"]
		json.dump({"rule_files": ["rules.yml"], "tests": [{
		    "interval": "1m",
		    "input_series": [{"series": series,
		                      "values": f"{int(value)}+{gain if 'scans_total' in series else 0}x15"}
		                     for series, value in samples],
		    "promql_expr_test": [{
		        "expr": 'count by (label, name, cause) (ALERTS{alertstate="firing"} > 0) > bool 0',
		        "eval_time": "15m",
		        "exp_samples": [{"labels": f"{{{labels}}}", "value": 1} for labels in expected]}],
		}]}, sys.stdout)
	PYTHON
	"$PROMTOOL" test rules test.yml
}

the_manuals_rule_alerts() {
	cp "$(block monitoring alert: yaml)" rules.yml
	alerts healthy 6
	alerts healthy 0 label=\"{small,panel,long}\"
	alerts broken 6 'label="small",name="small::indicator-9"' \
		label=\"panel\",name=\"{"panel:red:Tür 1!2","${ODD_NAME/\"/\\\"}",'panel::caf\\xe9',panel:rgb:state}\"
	alerts no-readback 6 'label="small",cause="no-readback"'
	alerts unbound 6 'cause="no-driver"'
	alerts no-chain 6 ""
}

# Debian 12 has it with the server, which an install would start. Later ones have it by itself.
package=$(newest_package system amd64 '^prom(etheus|tool)$')
PROMTOOL=$(package_files amd64 "$package")/usr/bin/promtool
bring_python
split_manual none
cat >board.dts <<-'SOURCE'
	#include "sim/uml/board.dtsi"

	PI_BOARD(long, 64)
	TIED_BOARD(tied, 1)
	PI_BOARD(small, 2)
	&small_chain { compatible = "st,stp08dp05"; };
	&small_board { sim,outputs-per-chip = <8>; };

	PI_BOARD(panel, 2)
	&panel_chain {
		led@0 { reg = <0>; function = "Tür 1/2"; color = <LED_COLOR_ID_RED>; };
		led@1 { reg = <1>; function = "a\"b\\c\nd} 1\x1b[2J"; };
		led@2 { reg = <2>; function = "caf\xe9"; };
		led@3 { reg = <3>; function = "good"; };
		multi-led@4 {
			function = "state";
			color = <LED_COLOR_ID_RGB>;
			BUS
			led@1f { reg = <31>; color = <LED_COLOR_ID_RED>; };
			led@10 { reg = <16>; color = <LED_COLOR_ID_GREEN>; };
			led@4 { reg = <4>; color = <LED_COLOR_ID_BLUE>; };
		};
	};
SOURCE
test_on_board "$PWD" board.dts "$TEST_DIR/status/verdicts.guest.sh"
rm -r root

check "JSON has each field" json_has_each_field
check "names stay text in JSON" names_stay_text_in_json
check "promtool takes each scene" promtool_takes_each_scene
check "the manual's rule alerts" the_manuals_rule_alerts
