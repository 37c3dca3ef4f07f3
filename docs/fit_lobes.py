#!/usr/bin/env python3
"""Fits the numbers of lki_lobes_of, in lightkit.h and lightkit.glsl. It needs NumPy, and takes a minute.

For each view angle and roughness, GGX's lobe is matched by three of the environment's blurs and its diffuse light.
The error is that of the square root of the reflected light, which is near to sRGB, under made-up skies of one blob
each. No real sky is used, so the errors in the manual are measured on skies that the fit has not seen.
"""
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
TAPS, CUBE_SIZE, LAST_LEVEL, RINGS, SPOKES, SKIES = 3, 256, 5, 64, 24, 800

# One row for each case. The normal is +Z, and the eye is on the side of +X.
n_v, roughness = (grid.reshape(-1, 1) for grid in np.meshgrid(np.linspace(0.05, 0.95, 8), np.linspace(0.15, 0.95, 9)))
alpha, sine = roughness**2, np.sqrt(1 - n_v**2)
basis = np.hstack([np.ones_like(n_v), n_v, roughness, n_v * roughness])

# One column for each direction, on rings around the mirror direction that are closest near it. Y is mirrored.
stretch = np.arcsinh(np.pi / alpha)
along = np.repeat((np.arange(RINGS) + 0.5) / RINGS, SPOKES) * stretch
polar, around = alpha * np.sinh(along), np.tile((np.arange(SPOKES) + 0.5) / SPOKES * np.pi, RINGS)
solid_angle = np.sin(polar) * alpha * np.cosh(along) * stretch
x = n_v * np.sin(polar) * np.cos(around) - sine * np.cos(polar)
y = np.sin(polar) * np.sin(around)
z = sine * np.sin(polar) * np.cos(around) + n_v * np.cos(polar)


def make_skies() -> Array:
    """The light of each sky, for each case and direction. Its mean is 0.3."""
    random = np.random.default_rng(1)
    centers = random.normal(size=(3, SKIES))
    centers /= np.linalg.norm(centers, axis=0)
    sharpness = np.exp(random.uniform(np.log(3), np.log(300), SKIES))
    blobs = sum(np.exp((np.stack([x, side * y, z], -1) @ centers - 1) * sharpness) for side in (-1, 1))
    return 0.1 + 0.2 * sharpness * blobs


def lobe(n_h_squared: Array, n_l: Array, cosine: Array, width: Array) -> Array:
    """GGX times the cosine, as weights that add up to 1."""
    a2, n_l = width**2, np.maximum(n_l, 0)
    masking = cosine * np.sqrt(a2 + (1 - a2) * n_l**2) + n_l * np.sqrt(a2 + (1 - a2) * cosine**2)
    weights = n_l / masking / (1 - n_h_squared * (1 - a2)) ** 2 * solid_angle
    return weights / weights.sum(1, keepdims=True)


def blur(lean: Array, log_width: Array) -> Array:
    """What the cube map gives, which is a mix of two levels."""
    to_x, to_z = -sine * (1 - alpha * lean), n_v + (1 - n_v) * alpha * lean
    cosine = (x * to_x + z * to_z) / np.hypot(to_x, to_z)
    level = np.minimum(np.log2(1 + CUBE_SIZE / 4 * alpha * np.exp(log_width)), LAST_LEVEL - 1e-9)
    widths = (np.maximum(2 ** (np.floor(level) + i) - 1, 0.3) * 4 / CUBE_SIZE for i in (0, 1))
    sharper, rougher = (lobe((1 + cosine) / 2, cosine, np.ones_like(n_v), width) for width in widths)
    return sharper + (rougher - sharper) * (level % 1)


def seen(weights: Array) -> Array:
    return (weights[:, None] @ skies)[:, 0]


skies = make_skies()
right = np.sqrt(seen(lobe((z + n_v) ** 2 / ((x + sine) ** 2 + y**2 + (z + n_v) ** 2), z, n_v, alpha)))
diffuse = seen(np.maximum(z, 0) * solid_angle / (np.maximum(z, 0) * solid_angle).sum(1, keepdims=True))


def errors(numbers: Array) -> Array:
    """The columns are the leans, the logarithms of the widths, of all weights but the last, and of the diffuse one."""
    weights = np.exp(np.hstack([numbers[:, 2 * TAPS : -1], np.zeros_like(n_v)]))
    diffuse_weight = alpha**2 * np.exp(numbers[:, -1:])
    light = seen(sum(weights[:, [i]] * blur(numbers[:, [i]], numbers[:, [TAPS + i]]) for i in range(TAPS)))
    mean = (light + diffuse_weight * diffuse) / (weights.sum(1, keepdims=True) + diffuse_weight)
    return (np.sqrt(mean) - right) * np.sqrt(n_v + 0.1)  # a ball shows more of what faces the eye


def fit() -> Array:
    """Levenberg and Marquardt's method."""
    rows = np.zeros((3 * TAPS, 4))
    rows[:TAPS, 0], rows[TAPS : 2 * TAPS, 0] = np.linspace(-0.7, 1.5, TAPS), -0.4
    damping = 1e-2
    for _ in range(80):
        numbers = basis @ rows.T
        error = errors(numbers)
        slopes = np.stack([(errors(numbers + 1e-4 * step) - error) / 1e-4 for step in np.eye(3 * TAPS)], -1)
        jacobian = (slopes[..., None] * basis[:, None, None]).reshape(-1, rows.size)
        curvature = jacobian.T @ jacobian + damping * np.eye(rows.size)
        trial = rows - np.linalg.solve(curvature, jacobian.T @ error.ravel()).reshape(rows.shape)
        is_better = (errors(basis @ trial.T) ** 2).sum() < (error**2).sum()
        rows, damping = (trial, max(damping / 3, 1e-4)) if is_better else (rows, damping * 4)
    return rows


for row in fit():
    print(", ".join(f"{number:.3f}" for number in row))
