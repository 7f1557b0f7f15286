# SPDX-License-Identifier: GPL-2.0-only
"""Problems of the headphone jack, which takes the whole PWM up to the Pi 4."""

from __future__ import annotations

from ..config import BaseParameter, Item, Kind, is_for_hdmi
from ..cure import Cure
from ..facts import Facts, Owner
from ..findings import Findings
from ..header import CHANNELS
from ..meaning import meant_switch

RUNNING_CMDLINE = "/proc/cmdline"


def _option_values(facts: Facts, file: str, option: str) -> list[str]:
    """Those of the sound driver's option on a kernel command line. The last one counts."""
    prefix = f"snd_bcm2835.{option}="
    return [word.removeprefix(prefix) for word in facts.system.words(file)
            if word.startswith(prefix)]


def _enables_jack(facts: Facts, file: str) -> bool:
    return _option_values(facts, file, "enable_headphones")[-1:] == ["1"]


def _has_jack(facts: Facts) -> bool:
    return not facts.system.is_pi5 and not facts.system.is_blacklisted("snd_bcm2835")


def _is_jack_on(facts: Facts) -> bool:
    return _has_jack(facts) and _enables_jack(facts, RUNNING_CMDLINE)


def _jack_wanted_by(facts: Facts) -> str:
    """Unlike the stock dtparam=audio=on, these show that somebody wants the jack."""
    if not _has_jack(facts):
        return ""
    cited = facts.overlays_with("enable_headphones=1$")
    if _enables_jack(facts, facts.system.cmdline_txt):
        cited += f"; see {facts.system.cmdline_txt}"
    return cited


def _hdmi_warning(facts: Facts) -> list[str]:
    """Without vc4-kms-v3d, the jack's driver makes HDMI sound too."""
    if facts.overlays_with("enable_hdmi=0$"):
        return []
    return ["HDMI sound goes too. To keep it, have audio=on and no audio=off, and add",
            f"snd_bcm2835.enable_headphones=0 to the one line in {facts.system.cmdline_txt}."]


def _give_pwm_to_jack(wanted_by: str, cure: Cure) -> None:
    for channel in CHANNELS.values():
        cure.owners[channel] = Owner(f"used by analogue audio{wanted_by}")


def audio_off_for_hdmi(facts: Facts, cure: Cure, found: Findings) -> None:
    for line in facts.config.active():
        for item in line.items:
            if line.kind is Kind.DTPARAM and is_for_hdmi(line, item) and item.value == "off":
                found.note(f"{line.place}: dtparam=audio=off goes to {line.scope_overlay} there, "
                           "and switches off HDMI audio")


def reserve_pwm_for_wanted_jack(facts: Facts, cure: Cure, found: Findings) -> None:
    """The check of the pins then names the clash, and the chain gives way."""
    wanted_by = _jack_wanted_by(facts)
    if wanted_by and _is_jack_on(facts):
        _give_pwm_to_jack(wanted_by, cure)


def _why_not_off(audio: BaseParameter | None) -> str:
    """For a line that is meant to switch it off."""
    if not audio or audio.is_on:
        return ""
    meant = meant_switch(audio.value)
    return audio.line.advice if meant.value == audio.value else meant.rule


def jack_on_our_pwm(facts: Facts, cure: Cure, found: Findings) -> None:
    audio = facts.config.base_parameters().get("audio")
    source = f"{audio.line.place}: dtparam=audio" if audio else "the kernel's command line"
    hdmi = _option_values(facts, RUNNING_CMDLINE, "enable_hdmi")
    has_lost_hdmi = "1" in hdmi and hdmi[-1] == "0" and not (audio and audio.is_on)

    for chain in cure.chains:
        channel = chain.wiring().channel
        if not channel:
            continue

        if _is_jack_on(facts):
            found.problem(f"analogue audio is on, and uses the PWM of {chain.name}; see {source}",
                          _why_not_off(audio))
            cure.add_cost("That silences the headphone jack. "
                          "To give up dimming instead, add no_pwm to our line.",
                          *_hdmi_warning(facts))
            if audio and (audio.is_on or _why_not_off(audio)):
                cure.replace_item(audio.line, "audio", Item("audio=off"))
            return
        if _has_jack(facts) and has_lost_hdmi and _hdmi_warning(facts):
            found.note(f"{source}=off silences the headphone jack, and there is no vc4-kms-v3d",
                       *_hdmi_warning(facts))
        found.ok(f"{chain.name} has {channel} to itself")


def wanted_jack_silenced(facts: Facts, cure: Cure, found: Findings) -> None:
    audio = facts.config.base_parameters().get("audio")
    wanted_by = _jack_wanted_by(facts)
    if wanted_by and audio and not audio.is_on and not _is_jack_on(facts):
        found.note(f"{audio.line.place}: dtparam=audio=off silences another line's audio"
                   + wanted_by, "" if found.has_problem else "To get it back:")
        cure.replace_item(audio.line, "audio", None)
        _give_pwm_to_jack(wanted_by, cure)
