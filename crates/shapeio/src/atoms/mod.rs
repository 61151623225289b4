//! Atoms: their elements, their radii, and which of them are water.

pub(crate) mod element;
mod labels;
mod van_der_waals;
pub(crate) mod water;

pub(crate) use labels::Labels;
