"""The public functions. Frames in and out are pandas, in SI, with the shared vocabulary."""
