"""Why motion stops: in the patient's words, and in the therapist's."""

from typing import NamedTuple


class StopReason(NamedTuple):
    label: str
    message: str
    alerts: bool = True


STOP_REASONS = {
    "patient": StopReason("Stopped by the patient", "You stopped the exercise.", False),
    "therapist": StopReason(
        "Stopped by the therapist", "Your therapist stopped the exercise.", False
    ),
    "shutdown": StopReason("Program closed", "The program was closed.", False),
    "unattended": StopReason(
        "Left unattended", "The session ended because nobody went on with it.", False
    ),
    "signal_missing": StopReason(
        "No EMG signal", "The sensor stopped sending. Check that it is on and charged."
    ),
    "signal_flat": StopReason(
        "Flat EMG signal", "The sensor cannot feel your muscle. Press it gently onto your skin."
    ),
    "signal_clipping": StopReason(
        "EMG stuck at a rail",
        "The sensor's reading is stuck at its limit. Check that it lies flat.",
    ),
    "signal_hum": StopReason(
        "Heavy mains hum",
        "The sensor is picking up electrical hum. Press it onto your skin, away from power cables.",
    ),
    "signal_noisy": StopReason(
        "Electrode lifted", "The sensor seems to have come loose. Press it gently onto your skin."
    ),
    "signal_weak": StopReason(
        "Too few EMG channels",
        "Too little of the sensor is touching your skin. Press it on gently.",
    ),
    "spasm": StopReason(
        "Sustained near-maximal activity",
        "Your muscle stayed very tight. Breathe, and let it relax before you go on.",
    ),
    "clonus": StopReason(
        "Clonus-like rhythm", "Your muscle was shaking. Let it settle before you go on."
    ),
    "cocontraction": StopReason(
        "Co-contraction",
        "Your muscles were pulling against each other. Let them relax before you go on.",
    ),
    "feedback_stale": StopReason(
        "No position feedback",
        "The exoskeleton stopped reporting its position. Check its cable and power.",
    ),
    "tracking_error": StopReason(
        "Tracking error", "The exoskeleton could not follow. Check that nothing is in its way."
    ),
    "stall": StopReason("Stall", "The exoskeleton is stuck. Check that nothing is in its way."),
    "excess_torque": StopReason(
        "Excess torque", "The exoskeleton had to push too hard. Check that nothing is in its way."
    ),
    "resistance": StopReason(
        "Resistance", "Your limb pushed back, so the movement stopped. Let it go loose."
    ),
    "poor_model": StopReason(
        "Model below the prescribed quality",
        "The calibration is not good enough to move your limb. Please measure again.",
    ),
    "drive_fault": StopReason(
        "Drive fault", "The exoskeleton's motor has a fault. Take it off and tell your therapist."
    ),
    "limit_switch": StopReason(
        "Limit switch",
        "The exoskeleton reached the end of its travel. Take it off and tell your therapist.",
    ),
    "invalid_target": StopReason(
        "Invalid target", "The program worked out a movement that is not possible."
    ),
    "overrun": StopReason(
        "Control loop overrun", "The computer was too busy for a moment. Close other programs."
    ),
    "computer_slept": StopReason("Computer slept", "The computer went to sleep."),
    "page_hidden": StopReason(
        "Station page closed or hidden",
        "This page was out of sight. Keep it in front as you train.",
    ),
    "host_gone": StopReason("Agent not responding", "The program stopped answering for a moment."),
    "unsupervised": StopReason(
        "Supervision lost", "Your plan needs your therapist watching. Please wait for them."
    ),
    "time_limit": StopReason("Time limit reached", "That is all the time for this session."),
    "cannot_save": StopReason(
        "Cannot save the record",
        "This computer cannot save your training, so the session has to end.",
    ),
}
_UNKNOWN = StopReason("Safety stop", "The exercise stopped to keep you safe.")


def stop_reason(name: str) -> StopReason:
    """A reason that only a newer agent knows is still a safety stop."""
    return STOP_REASONS.get(name, _UNKNOWN)
