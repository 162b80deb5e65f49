//! Synthesized netlists against the model.
