//! Meshes and unions of balls.

mod assemblies;
mod balls;
mod gaps;
mod input;
mod options;
mod shadows;
mod shapes;
mod volumes;
