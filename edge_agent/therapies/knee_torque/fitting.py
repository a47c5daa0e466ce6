"""Fits a model to measured torque, and scores it on data that it was not fitted to."""

import numpy as np
from numpy.typing import NDArray

from edge_agent.therapies.calibration import Progress
from edge_agent.therapies.knee_torque import hill, models
from edge_agent.therapies.knee_torque.hill import Floats
from edge_agent.therapies.knee_torque.models import DelayModel, PaperModel, TorqueModel
from rehab_protocol.therapies.knee_torque import KneeTorqueSettings

SCORE_HZ = 6.0
NOISE_HZ, NOISE_SHARE = 20.0, 0.01  # a torque with less above this has been smoothed already
GAP_ROWS = 30  # between fitted and held-out rows, so that no window holds both
SHORTEST_ARMS_M, LONGEST_ARMS_M = (0.01, 0.01, 0.002), (0.06, 0.06, 0.05)
SEARCH_ROWS = 3000
# Penalties are on a fixed scale, so a term that the data hardly excite stays near zero.
MUSCLE_RIDGE, KNOT_SMOOTHING, ANGLE_RIDGE = 0.1, 1.0, 1e-3


def fit(windows: Floats, torque_nm: Floats, settings: KneeTorqueSettings) -> TorqueModel:
    if settings.method == "paper":
        return _fit_paper(windows, torque_nm, settings)
    return _fit_delays(windows, torque_nm)


def from_body_weight(settings: KneeTorqueSettings) -> PaperModel:
    """Takes the person's maximal efforts to be those of a sound leg of their weight."""
    gain = settings.body_weight_kg / hill.MODEL_WEIGHT_KG
    return _paper_model(hill.ARMS_M, np.full(3, gain), settings)


def held_out_nm(
    windows: Floats,
    torque_nm: Floats,
    folds: NDArray[np.int_],
    settings: KneeTorqueSettings,
    progress: Progress,
) -> Floats:
    """Each row's torque by a model fitted without the row's fold."""
    predicted_nm, names = np.empty(len(windows)), np.unique(folds)
    for number, name in enumerate(names, 1):
        out = folds == name
        far = np.convolve(out, np.ones(2 * GAP_ROWS + 1), "same") == 0
        model = fit(windows[far], torque_nm[far], settings)
        predicted_nm[out] = model.estimate(windows[out]).torque_nm
        progress(number / (len(names) + 1))
    return predicted_nm


def smoothed_nm(torque_nm: Floats, rate_hz: float) -> Floats:
    """Low-passed with zero phase, unless it is smooth already. Gaps stay NaN."""
    from scipy.signal import butter, filtfilt

    known = np.isfinite(torque_nm)
    if known.sum() < 10 or rate_hz <= 2 * NOISE_HZ:
        return torque_nm
    filled = np.interp(np.arange(len(known)), np.flatnonzero(known), torque_nm[known])
    noise = filled - filtfilt(*butter(2, NOISE_HZ, fs=rate_hz), filled)
    if noise.std() <= NOISE_SHARE * filled.std():
        return torque_nm
    return np.where(known, filtfilt(*butter(2, SCORE_HZ, fs=rate_hz), filled), np.nan)


def errors(estimate_nm: Floats, truth_nm: Floats) -> tuple[float, float]:
    """The RMSE and R²."""
    square = float(np.mean((estimate_nm - truth_nm) ** 2))
    return square**0.5, 1 - square / max(float(truth_nm.var()), 1e-12)


def torque_terms_nm(windows: Floats) -> Floats:
    """`[n, muscle, lag and knot]`."""
    return np.asarray(models.force_terms_n(windows) * (hill.PULL * hill.ARMS_M)[:, None])


def _fit_paper(windows: Floats, torque_nm: Floats, settings: KneeTorqueSettings) -> PaperModel:
    """Differential evolution searches the three U. Given those, the best three K are linear."""
    from scipy.optimize import Bounds, differential_evolution, nnls

    stride = len(windows) // SEARCH_ROWS + 1
    few = windows[::stride]
    gravity_nm = hill.gravity_nm(few[:, 0, 3], settings.body_weight_kg, settings.shank_length_m)
    wanted_nm = torque_nm[::stride] - gravity_nm

    def solve(arms_m: Floats) -> tuple[Floats, float]:
        terms_nm = few[:, 0, :3] * models.capacity_n(few, arms_m) * (hill.PULL * arms_m)
        gains, error = nnls(terms_nm, wanted_nm)
        return gains, error

    def error_nm(arms_m: Floats) -> float:
        return solve(arms_m)[1]

    best = differential_evolution(
        error_nm, Bounds(SHORTEST_ARMS_M, LONGEST_ARMS_M), maxiter=30, popsize=8, tol=1e-3, seed=0
    )
    return _paper_model(best.x, solve(best.x)[0], settings)


def _paper_model(arms_m: Floats, gains: Floats, settings: KneeTorqueSettings) -> PaperModel:
    return PaperModel(
        arms_m=tuple(arms_m.tolist()),
        gains=tuple(gains.tolist()),
        weight_kg=settings.body_weight_kg,
        shank_m=settings.shank_length_m,
    )


def _fit_delays(windows: Floats, torque_nm: Floats) -> DelayModel:
    from scipy.optimize import lsq_linear

    count, knots = models.MUSCLE_TERMS, models.MUSCLE_KNOTS
    terms = np.hstack([torque_terms_nm(windows).reshape(-1, count), models.angle_terms(windows)])
    of_muscle = np.arange(terms.shape[1]) < count
    penalty = np.diag(np.where(of_muscle, MUSCLE_RIDGE, ANGLE_RIDGE))
    steps = np.kron(np.eye(count // knots), np.diff(np.eye(knots), axis=0))
    penalty[:count, :count] += KNOT_SMOOTHING * steps.T @ steps
    root = np.linalg.cholesky(terms.T @ terms / len(terms) + penalty)
    wanted = np.linalg.solve(root, torque_nm @ terms / len(terms))
    bounds = (np.where(of_muscle, 0, -np.inf), np.inf)
    weights = lsq_linear(root.T, wanted, bounds, method="bvls").x
    return DelayModel(
        muscle_weights=tuple(weights[:count].clip(0).tolist()),
        angle_weights_nm=tuple(weights[count:].tolist()),
    )
