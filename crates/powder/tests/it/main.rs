//! Spectra against closed forms and a slow reference, and the limits of the interface.

mod closed_forms;
mod limits;
mod patterns;
mod reference;
mod standard;
mod symmetry;

use powder::{Powder, Spectrum, Stop, Tolerance};

use crate::standard::shielding;

fn even_edges([low, high]: [f64; 2], bins: usize) -> Vec<f64> {
    (0..=bins).map(|i| low + (high - low) * i as f64 / bins as f64).collect()
}

fn norm(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::hypot)
}

fn with_symmetry(name: &str) -> Powder {
    Powder::new().with_symmetry(name.parse().unwrap())
}

const fn relative(relative: f64) -> Tolerance {
    Tolerance::Norm { absolute: 0.0, relative }
}

fn total(spectrum: &Spectrum) -> f64 {
    spectrum.below.value + spectrum.bins.value.iter().sum::<f64>() + spectrum.above.value
}

/// The true error and the reported one, both relative to the norm of the truth.
fn errors(spectrum: &Spectrum, truth: &[f64]) -> [f64; 2] {
    assert_eq!(spectrum.bins.value.len(), truth.len());
    let wrong = spectrum.bins.value.iter().zip(truth).map(|(value, truth)| value - truth);
    [norm(wrong), norm(spectrum.bins.error.clone())].map(|error| error / norm(truth.to_vec()))
}

#[track_caller]
fn assert_meets(spectrum: &Spectrum, truth: &[f64], tolerance: f64) {
    let [error, reported] = errors(spectrum, truth);
    assert_eq!((spectrum.bins.stop, spectrum.bins.is_doubtful), (Stop::Tolerance, false));
    assert!(error <= tolerance && reported <= 1.01 * tolerance, "{error:e}, reported {reported:e}");
}
