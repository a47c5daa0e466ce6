"""Why motion stopped, in the words that the patient reads."""

_MESSAGES = {
    "patient": "You stopped the exercise.",
    "therapist": "Your therapist stopped the exercise.",
    "signal_missing": "The sensor stopped sending. Check that it is on and charged.",
    "signal_flat": "The sensor cannot feel your muscle. Press it gently onto your skin.",
    "signal_clipping": "The sensor's reading is stuck at its limit. Check that it lies flat.",
    "signal_weak": "Too little of the sensor is touching your skin. Press it on gently.",
    "feedback_stale": "The exoskeleton stopped reporting its position. Check its cable and power.",
    "invalid_target": "The program worked out a movement that is not possible.",
    "cannot_save": "This computer cannot save your training, so the session has to end.",
    "unattended": "The session ended because nobody went on with it.",
    "shutdown": "The program was closed.",
}


def stop_message(reason: str) -> str:
    return _MESSAGES.get(reason, "The exercise stopped to keep you safe.")
