"""Undrained tests on Ariake clay with 0 to 18 % cement: the curves, and a rose at 9 %."""

import sys

import matplotlib.pyplot as plt

import clayplane

result = clayplane.run(
    {
        "material": {"model": "multiplane", "preset": "ariake"},
        "initial": {"p": 200},
        "stage": [{"test": "triaxial", "drainage": "undrained", "until": {"eps_11": 0.15}}],
        "vary": {"material.cement": [0, 6, 9, 12, 18]},
    }
)
for cement, peak in zip(result.summary["material.cement"], result.summary["peak_q"], strict=True):
    print(f"{cement:2.0f} % cement: peak q = {peak:.1f} kPa")

figure = plt.figure(figsize=(10, 4), layout="constrained")
result.plot("eps_11", "q", ax=figure.add_subplot(1, 2, 1))
specimen = result.summary.where(**{"material.cement": 9})["specimen"][0]
result.plot_rose("cohesion", specimen=specimen, ax=figure.add_subplot(1, 2, 2, projection="polar"))
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "ariake_cement.png")
