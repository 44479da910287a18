"""From a clip to a plotted curve: python3 examples/curve.py clip.y4m curve.pdf"""

import sys

import matplotlib.pyplot as plt
import strata

with strata.Reader(sys.argv[1], frames=33) as reader:
    clip, fps = list(reader), reader.fps


def point(qp: int, inter_layer: str) -> tuple[float, float]:
    stream = strata.encode(clip, fps=fps, input_depth=reader.depth, depth="source", chroma="source",
                           layers=2, qp=qp, inter_layer=inter_layer)
    return float(len(stream) * 8 * fps / len(clip) / 1000), strata.compare(clip, strata.decode(stream))["psnr_y"]


modes = {"Simulcast": "off", "Layers": "all"}
curves = {name: [point(qp, mode) for qp in (22, 27, 32, 37)] for name, mode in modes.items()}
print(f"BD-rate of the layers: {strata.bd_rate(curves['Simulcast'], curves['Layers']):+.1f}%")

for (name, curve), style in zip(curves.items(), ("o--", "s-")):
    plt.plot(*zip(*curve), style, label=name)
plt.xlabel("Rate (kbit/s)")
plt.ylabel("Y PSNR (dB)")
plt.legend()
plt.savefig(sys.argv[2])
