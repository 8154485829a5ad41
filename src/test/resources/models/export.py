"""Makes the two test models beside this file with PyTorch, and records PyTorch's own answers.

Their weights are random: they test the plumbing and judge nothing. Run: python3 export.py
"""
import hashlib
import json
import pathlib

import torch
from torch import nn

torch.manual_seed(1)


def export(name, net, shape, model_input, output):
    folder = pathlib.Path(__file__).parent / name
    folder.mkdir(exist_ok=True)
    probe = torch.sin(0.37 * torch.arange(torch.Size(shape).numel(), dtype=torch.float64))
    probe = probe.float().reshape(shape)
    torch.onnx.export(net.eval(), probe, folder / "model.onnx", input_names=["x"],
                      output_names=["y"], dynamic_axes={"x": {0: "batch"}})
    answer = net(probe).flatten()[output.get("index", 0)]
    manifest = {
        "format": 1,
        "name": name,
        "version": "1",
        "sha256": hashlib.sha256((folder / "model.onnx").read_bytes()).hexdigest(),
        "kinds": ["asystole", "ventricular-tachycardia"],
        "input": {"tensor": "x", **model_input},
        "output": {"tensor": "y", **output},
        "thresholds": {"safe": 0.5, "challenge": 0.5},
        "provenance": {
            "tool": "PyTorch " + torch.__version__,
            "answer-to-probe": (answer.sigmoid() if output.get("logit") else answer).item(),
        },
    }
    (folder / "manifest.json").write_text(json.dumps(manifest, indent=2) + "\n")


waveforms = nn.Sequential(nn.Conv1d(4, 3, 25, stride=5), nn.BatchNorm1d(3), nn.ReLU(),
                          nn.AdaptiveAvgPool1d(1), nn.Flatten(), nn.Linear(3, 1))
nn.init.constant_(waveforms[-1].bias, -3)  # Calls everything false, which tries the guard.
export("torch-waveforms", waveforms, (1, 4, 2500),
       {"channels": ["ecg", "ecg", "pleth", "abp"], "seconds": 10, "rate-hz": 250,
        "standardise": True},
       {"logit": True})

export("torch-features", nn.Sequential(nn.Linear(3, 4), nn.Tanh(), nn.Linear(4, 2), nn.Softmax(1)),
       (1, 3),
       {"feature-set": "evidence", "features": ["pulse.against", "ecg.support", "kind.asystole"]},
       {"index": 1})
