mode: annotate
