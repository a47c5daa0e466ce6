"""Prints libemg's median milliseconds for one window. Runs in libemg's own environment."""

import time

import libemg
import numpy as np

CHANNELS, RATE_HZ, WINDOW = 8, 200, 40


def main() -> None:
    rng = np.random.default_rng(0)
    filters = libemg.filtering.Filter(RATE_HZ)
    filters.install_filters({"name": "highpass", "cutoff": 10, "order": 2})
    filters.install_filters({"name": "notch", "cutoff": 50, "bandwidth": 2})
    extractor = libemg.feature_extractor.FeatureExtractor()
    labels = np.arange(300) % 3
    windows = rng.standard_normal((300, CHANNELS, WINDOW)) * (1 + labels)[:, None, None]
    classifier = libemg.emg_predictor.EMGClassifier("LDA")
    features = extractor.extract_feature_group("HTD", windows)
    classifier.fit({"training_features": features, "training_labels": labels})
    costs_s = []
    for _ in range(2000):
        samples = rng.standard_normal((WINDOW, CHANNELS))
        start = time.perf_counter()
        window = filters.filter(samples).T[None]
        classifier.run(extractor.extract_feature_group("HTD", window))
        costs_s.append(time.perf_counter() - start)
    print(1000 * float(np.median(costs_s)))


if __name__ == "__main__":
    main()
